//! The public TypeScript types of the option `family`, put together from those that are generated for its parts.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const _: &str = r#"
/** A well-known pair of distance and centroid, or the name of a distance, which then has its minimiser as the centroid. */
export type PresetName = PairName | DistanceName;

/** A family whose prototypes are more than points, a likelihood, or `bregman`: means under a divergence. */
export type StructuredName = StructuredTypeName | "bregman";

/** `matrix[a][b]` is the loss where a row has category `a` and the centroid `b`, in the order of the column's levels. */
export type LossMatrix = readonly (readonly number[])[];

/** One matrix for all columns, or one for each by column name or index. A column without one counts mismatches. */
export type Losses = LossMatrix | readonly (LossMatrix | null | undefined)[] | Readonly<Record<string, LossMatrix>>;

/** A preset with its parameters. */
export type Preset =
  | ({ type: "kmodes" | "hamming" } & HammingParameters)
  | PairWithParameters
  | Extract<DistanceWithParameters, { type: DistanceName }>
  | { type: Exclude<PresetName, "minkowski"> };

/**
 * A distance and a centroid rule, each built in or your own. Give one of `distance`, `similarity` and `binary`.
 *
 * Callbacks see scaled values, NaN for a gap, and codes from 0 for categories. The arrays that a distance gets are
 * reused, so it must neither change nor keep them. An exception reaches the caller of the fit unchanged.
 */
export interface CustomFamily extends OwnFamily, Composition, DistanceParameters, CentroidParameters {}

/** Clusters with a covariance, which is in `parameters.covariance`. */
export interface EllipsoidFamily extends EllipsoidParameters {
  /** `mahalanobis` measures with a matrix of determinant 1, `parameters.metric`; `gaussian` with -log of the density. */
  type: "mahalanobis" | "gaussian";
}

/** Clusters that lie along lines or hyperplanes, whose directions are the rows of `parameters.basis`. */
export interface SubspaceFamily extends SubspaceParameters {
  type: "subspace";
}

/** Clusters that each have a linear regression, with `parameters.intercept` and `parameters.coefficients`. */
export interface RegressionFamily extends RegressionParameters {
  type: "regression";
}

/** Means under a built-in Bregman divergence. */
export interface BregmanFamily extends Pick<BregmanMembers, "divergence"> {
  type: "bregman";
}

/** Means under the Bregman divergence of your own convex function. Neither function may change or keep its argument. */
export interface ConvexFamily extends Required<Pick<BregmanMembers, "convex" | "gradient">> {
  type: "bregman";
}

/** A family whose prototypes are more than points, with its parameters. */
export type StructuredPreset =
  | EllipsoidFamily
  | StructuredWithParameters
  | BregmanFamily
  | ConvexFamily
  | { type: Exclude<StructuredTypeName, StructuredWithParameters["type"]> };

/** A model of your own, in which a cluster is a vector of parameters. Give one of `loss` and `distance`. */
export interface OwnModelFamily extends OwnFamily, OwnModelMembers {
    parameters: NonNullable<OwnModelMembers["parameters"]>;
    centroid: NonNullable<OwnModelMembers["centroid"]>;
}

/** A preset's name, a preset with parameters, a distance and a centroid rule, or a model of your own. */
export type Family = PresetName | StructuredName | Preset | StructuredPreset | CustomFamily | OwnModelFamily;
"#;
