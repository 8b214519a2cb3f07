// The list of columns, where their types can be seen and corrected.
import type { TableColumn } from "kcentroids/table";
import { byId, fillSelect, make } from "../ui/dom.js";
import { formatNumber, percent } from "../ui/format.js";
import { columnsInUse, type Role, reasonToOmit, roleOf, type Sheet } from "./sheet.js";

const ROLES: Record<Role, string> = {
  numeric: "Number",
  ordinal: "Rank",
  binary: "Yes/no",
  nominal: "Category",
  ignore: "Leave out",
};

export function showColumns(sheet: Sheet, choose: (column: TableColumn, role: Role) => void): void {
  const { columns } = sheet.table;
  const [list, focused] = [byId("columns"), document.activeElement?.id];
  const items = columns.map((column, index) => {
    const [id, role] = [`column-${index}`, roleOf(sheet, column)];
    const select = make("select", { id });
    fillSelect(select, Object.entries(ROLES), role);
    select.addEventListener("change", () => choose(column, select.value as Role));
    const label = make("label", { for: id }, column.name);
    return make("li", { class: role }, make("div", {}, label, make("small", {}, describe(sheet, column))), select);
  });
  list.replaceChildren(...items);
  if (focused) document.getElementById(focused)?.focus();
  byId("columns-used").textContent = `${columnsInUse(sheet).length} of ${columns.length} in use`;
}

function describe({ table: { rows }, chosen }: Sheet, column: TableColumn): string {
  const { name, missing, distinct, unit } = column;
  const omission = chosen.has(name) ? undefined : reasonToOmit(column);
  if (omission) return omission;
  const examples = [...new Set(rows.slice(0, 200).flatMap((row) => row[name] ?? []))].slice(0, 3);
  const values = examples.map((cell) =>
    typeof cell === "number" ? formatNumber(cell) + (unit ? ` ${unit}` : "") : cell,
  );
  const words = values.map((cell) => (typeof cell === "boolean" ? (cell ? "yes" : "no") : cell));
  const gaps = missing > 0 ? `${percent(missing / rows.length)} missing · ` : "";
  return `${gaps}${words.join("; ")}${distinct > examples.length ? "; …" : ""}`;
}
