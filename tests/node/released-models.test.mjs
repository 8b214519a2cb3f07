// Models that releases have saved open whole, and predict what they predicted then.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { loadModel } from "kcentroids";
import { assertClose } from "../helpers/assert.mjs";
import { SAVED_CASES } from "../helpers/saved-cases.mjs";

// A model is saved in the earliest version that can hold it.
const versions = new Map([...SAVED_CASES].map(([name, { fit }]) => [name, fit().toJSON().version]));
const folderOf = (version) => new URL(`../fixtures/models/version-${version}/`, import.meta.url);

test("every family has a saved model in the current format", () => {
  for (const [name, version] of versions) assert.ok(readdirSync(folderOf(version)).includes(name), name);
});

for (let version = 1; version <= Math.max(...versions.values()); version++) {
  for (const name of readdirSync(folderOf(version))) {
    test(`${name} of version ${version} opens`, () => {
      const { model, rows, expected } = JSON.parse(readFileSync(new URL(name, folderOf(version)), "utf8"));
      const loaded = loadModel(model, model.family.needs ? { family: SAVED_CASES.get(name).family } : {});
      const { k, family, centroids, clusters } = loaded;
      const { distances, ...exact } = expected;
      const found = { k, family, centroids, clusters, labels: [...loaded.predict(rows)] };
      assert.deepEqual(JSON.parse(JSON.stringify(found)), exact);
      assertClose(loaded.distancesTo(rows), distances);
      if (version === versions.get(name)) assert.deepEqual(loaded.toJSON(), model);
    });
  }
}
