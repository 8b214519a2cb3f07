// Writes the API reference into the built site, from the package's declarations.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { Application, Converter } from "typedoc";

const { exports }: { exports: Record<string, { import?: { types: string } }> } = JSON.parse(
  readFileSync("package.json", "utf8"),
);

/** The name by which each declaration file is imported. The worker's script exports nothing. */
const entries = new Map(
  Object.entries(exports).flatMap(([path, conditions]) =>
    conditions.import && path !== "./worker-script"
      ? [[resolve(conditions.import.types), path.replace(".", "kcentroids")]]
      : [],
  ),
);

const app = await Application.bootstrap({
  name: "kcentroids reference",
  entryPoints: [...entries.keys()],
  tsconfig: "scripts/reference.tsconfig.json",
  readme: "none",
  disableSources: true,
  excludeExternals: true,
  hideGenerator: true,
  githubPages: false,
  // Defaults are often described in words, which TypeDoc would set as code.
  jsDocCompatibility: { defaultTag: false },
  groupOrder: ["Functions", "Classes", "*"],
  sort: ["kind", "alphabetical"],
  kindSortOrder: ["Function", "Class"],
  sortEntryPoints: false,
  validation: { notExported: false },
});
app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  const file = context.getSymbolFromReflection(reflection)?.valueDeclaration?.getSourceFile().fileName;
  if (reflection.parent === context.project && file) reflection.name = entries.get(resolve(file)) ?? reflection.name;
});

const project = await app.convert();
if (project) {
  app.validate(project);
  await app.generateDocs(project, "dist/reference");
}
if (!project || app.logger.hasErrors()) process.exit(1);
