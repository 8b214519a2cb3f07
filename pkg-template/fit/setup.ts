import type { Schema } from "../data/read.js";
import type { Column } from "../data/types.js";
import type { FamilySpec, Traits } from "../family/resolve.js";

/** How rows are read and measured, as plain data. */
export interface Setup {
  schema: Schema;
  /** The columns that the engine sees: the schema's, unless the family preprocesses its rows. */
  columns: readonly Column[];
  /** Columns that have no say in the fit, but appear in profiles. */
  described?: readonly Column[];
  family: FamilySpec;
  /** What the engine says of the family. Ask this, not the family's name. */
  traits: Traits;
}
