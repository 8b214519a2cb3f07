import { checkOptions, isRecord } from "../check.js";
import { describe, KCentroidsError } from "../errors.js";
import { type FamilySpec, type Functions, type ResolvedFamily, resolveFamily } from "../family/resolve.js";
import type { Family } from "../family/types.js";
import { type FuzzyModel, withMemberships } from "../prototypes/fuzzy-model.js";
import { segmentationOf } from "../segment/result.js";
import { readAccount } from "../segment/saved.js";
import type { Segmentation } from "../segment/types.js";
import { readVersion1 } from "./format.js";
import { modelFromData } from "./model.js";
import { FORMAT_VERSION } from "./save.js";
import type { Model } from "./types.js";

export interface LoadOptions {
  /** The family of the fit. It is needed only if that measured rows with functions of your own, which JSON cannot hold. */
  family?: Family;
}

/**
 * Opens a model that `toJSON` or `JSON.stringify` saved, in this or any earlier release. It predicts as the original
 * does, and has its clusters and graph, but no entries for the rows of the fit. A fuzzy model comes back fuzzy, and a
 * result of `segment` with its account.
 *
 * @throws {KCentroidsError} with the code `INVALID_MODEL` if it is damaged.
 */
export function loadModel(
  json: string | object,
  options?: LoadOptions,
): Model & Partial<Omit<FuzzyModel, keyof Model> & Omit<Segmentation, keyof Model>> {
  const { family } = checkOptions(options, { family: resolveFamily });
  const { account, ...saved } = parse(json);
  const data = unlessDamaged(() => readVersion1(saved));
  const functions = functionsFor(data.setup.family, family);
  const model =
    saved.version === 1 && account === undefined
      ? modelFromData(data, functions)
      : segmentationOf(
          { model: data, account: unlessDamaged(() => readAccount(account, data)), confidence: new Float64Array() },
          functions,
        );
  // Only the engine can tell whether the prototypes suit the family.
  unlessDamaged(() => model.predict([]));
  return data.setup.family.fuzziness === undefined ? model : withMemberships(model, []);
}

function parse(json: unknown): Record<string, unknown> {
  let saved = json;
  try {
    if (typeof json === "string") saved = JSON.parse(json.replace(/^\uFEFF/, ""));
  } catch (cause) {
    throw new KCentroidsError("INVALID_MODEL", "The saved model is not valid JSON. Was it cut short?", { cause });
  }
  if (isRecord(saved) && typeof saved.toJSON === "function") saved = saved.toJSON();
  if (!isRecord(saved) || saved.format !== "kcentroids") {
    throw new KCentroidsError(
      "INVALID_MODEL",
      `A saved model has the format "kcentroids", but this is ${describe(saved)} without it.`,
    );
  }
  if (saved.version === 1 || saved.version === FORMAT_VERSION) return saved;
  const advice =
    typeof saved.version === "number" && saved.version > FORMAT_VERSION ? " Upgrade kcentroids to open it." : "";
  throw new KCentroidsError(
    "INVALID_MODEL",
    `This release reads models of format versions 1 to ${FORMAT_VERSION}, but this one has version ${describe(saved.version)}.${advice}`,
  );
}

function unlessDamaged<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    const isAboutTheModel = error instanceof KCentroidsError && /^(INVALID|UNKNOWN|OUT_OF_DOMAIN)/.test(error.code);
    throw isAboutTheModel
      ? new KCentroidsError("INVALID_MODEL", `The saved model is damaged: ${error.message}`)
      : error;
  }
}

function functionsFor(saved: FamilySpec, given: ResolvedFamily | undefined): Functions {
  const [needs, has] = [saved.needs ?? [], given?.spec.needs ?? []];
  if (
    given
      ? given.spec.distance === saved.distance &&
        given.spec.parameterCount === saved.parameterCount &&
        needs.join() === has.join()
      : needs.length === 0
  )
    return given?.functions ?? {};
  const message =
    needs.length > 0
      ? `The model was fitted with your own ${needs.join(" and ")} function. Pass the same family again: loadModel(json, { family }).`
      : `The model has the family ${describe(saved.name)}, and cannot be loaded with another distance.`;
  throw new KCentroidsError("INVALID_OPTION", message);
}
