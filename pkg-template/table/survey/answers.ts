// Tells an answer in words from the wording of a question, where either could stand below the names of columns.

const DEGREE =
  "(?:very|quite|fairly|rather|somewhat|slightly|strongly|extremely|totally|completely|mostly|almost|not|too|sehr|eher|très|muy)";
const OPENINGS = [
  "(?:dis)?agree|neutral|neither|(?:dis|un)?satisfied|(?:un)?likely|(?:un)?important|(?:un)?happy|(?:un)?sure|undecided",
  "never|rarely|seldom|sometimes|occasionally|often|usually|always|every|nie|selten|oft|immer|jamais|souvent|nunca|siempre",
  "refused|declined|skipped|prefer not|rather not|no|none|nothing|not|don.?t|do not|can.?t|unknown|keine?|weiß nicht",
  "a (?:lot|few|little|bit|couple)|lots|many|few|several|some|about|around|approx|(?:less|more) than|under|over|i|it depends",
  "zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\\w+teen|twenty|thirty|forty|fifty|sixty|once|twice",
];
/** These also open the names of variables, as in "Average price". */
const WHOLE =
  "good|bad|poor|fair|ok|okay|fine|great|excellent|terrible|average|low|medium|high|much|daily|weekly|monthly|gut|schlecht";
const ANSWER = new RegExp(`^(?:${DEGREE} )*(?:(?:${OPENINGS.join("|")})(?![\\p{L}.]| of\\b)|(?:${WHOLE})\\W*$)`, "iu");
/** Such as "1 = never", "Always (5)" and "Love it +5". */
const SCALE_POINT = /^[-+]?\d\d?(?: ?[=:] ?| [-–] | ?\()\p{L}|^\D+(?:\(\d\d?\)|[!=] ?[-+]?\d\d?|\+\d)$/u;
const MOST_WORDS = 5;

export function readsAsAnswer(text: string): boolean {
  return text.split(" ").length <= MOST_WORDS && !text.endsWith("?") && (ANSWER.test(text) || SCALE_POINT.test(text));
}

const NO_ANSWER = new RegExp(
  "^(?:(?:i )?(?:don.?t|do not) know|can.?t (?:say|choose)|dk|refus(?:ed|al)|prefer not|no (?:answer|response)|" +
    "not (?:applicable|answered|asked)|n/a|missing|skipped|weiß nicht|keine angabe|ne sait pas|no (?:sabe|contesta))(?!\\p{L})",
  "iu",
);

/** Whether the label of a code says that there is no answer. */
export function isNoAnswer(label: string): boolean {
  return NO_ANSWER.test(label);
}
