// Completes what is known of each column from the names around it.
import type { ColumnHint } from "../grid.js";
import { groupQuestions, isOtherText, type Named } from "./questions.js";
import { markToolColumns } from "./tool-columns.js";

export function describeColumns(given: Named): ColumnHint[] {
  const { names } = given;
  const hints = given.hints.map((hint) => ({ ...hint }));
  const isSurvey = markToolColumns({ ...given, hints });
  groupQuestions({ names, hints, isSurvey });
  for (const [at, hint] of hints.entries()) {
    if (hint.aside) hint.question = undefined;
    // A form has no tags, so the name is the question.
    else if (isSurvey && !given.isSurvey && names[at].includes(" ")) hint.label ||= names[at];
    hint.isOtherText =
      (isSurvey || Boolean(hint.question)) && [names[at], hint.label ?? "", hint.choice ?? ""].some(isOtherText);
  }
  return hints;
}
