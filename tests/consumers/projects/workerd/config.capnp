using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [(
    name = "main",
    worker = (
      modules = [
        (name = "main.js", esModule = embed "dist/main.js"),
        (name = "kcentroids.wasm", wasm = embed "dist/kcentroids.wasm"),
      ],
      compatibilityDate = "2024-09-01",
    ),
  )],
);
