// The option `family`: the engine checks and describes it, and the user's functions stay here.
import { type Check, isRecord } from "../check.js";
import type { DescribedFamily } from "../engine/generated/bindings.js";
import { withEngine } from "../engine/instance.js";
import { type ColumnMembers, setColumnMembersAside } from "./columns.js";
import type { ConvexFamily, CustomFamily, OwnModelFamily } from "./types.js";

export type { FamilySpec, Traits } from "../engine/generated/bindings.js";

type OwnMembers = CustomFamily & Pick<OwnModelFamily, "loss"> & Pick<ConvexFamily, "convex" | "gradient">;

/** The members of the user's family that are functions. */
export type Functions = { [Name in keyof OwnMembers]?: Extract<OwnMembers[Name], (...args: never[]) => unknown> };

export interface ResolvedFamily extends DescribedFamily, ColumnMembers {
  functions: Functions;
}

export const resolveFamily: Check<ResolvedFamily> = (family, name) => {
  const members = isRecord(family) ? family : {};
  const { rest, aside } = setColumnMembersAside(members);
  const described = withEngine((engine) => engine.resolveFamily(isRecord(family) ? rest : family, name));
  const functions = Object.fromEntries(Object.entries(members).filter(([, value]) => typeof value === "function"));
  return { ...described, ...aside, functions };
};

/** The family for a user who names none. For data without text, that is k-means. */
export function usualFamily({ hasText }: { hasText: boolean }): ResolvedFamily {
  return { ...withEngine((engine) => engine.usualFamily(hasText)), functions: {} };
}
