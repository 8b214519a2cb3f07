// Families are described in Rust, and these types are generated from there: see src/bindings/family.
export type {
  BregmanFamily,
  CentroidName,
  ConvexFamily,
  CustomFamily,
  DistanceName,
  EllipsoidFamily,
  Family,
  Losses,
  LossMatrix,
  OwnModelFamily,
  Preset,
  PresetName,
  RegressionFamily,
  StructuredName,
  StructuredPreset,
  SubspaceFamily,
} from "../engine/generated/bindings.js";
