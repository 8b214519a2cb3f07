// The columns that a survey tool keeps for itself: when, where and how far someone answered.
import type { Named } from "./questions.js";

const keySet = (names: string): Set<string> => new Set(names.split(" "));

/** Names that hardly anything but a survey tool gives, as `nameKey` writes them. */
const SIGNATURES = keySet(
  "responseid respondentid responseset responsetype ipaddress recordeddate durationinseconds recipientlastname " +
    "recipientfirstname recipientemail externalreference externaldatareference locationlatitude locationlongitude " +
    "locationaccuracy distributionchannel userlanguage collectorid collectortypeid customdata customdata1 " +
    "completiontime lastmodifiedtime quizfeedback submitdate lastpage startlanguage datestamp ipaddr refurl " +
    "interviewtime datesubmitted timestarted networkid startdateutc submitdateutc stagedateutc submissiontime " +
    "validationstatus submittedby",
);
/** Names that a customer file or a question may have too. They are the tool's only beside its other columns. */
const COMPANIONS = keySet(
  "id # startdate enddate starttime endtime start end status progress finished duration name firstname lastname " +
    "email emailaddress username language latitude longitude seed token totalpoints gradepostedtime contactid " +
    "sessionid referer useragent tags uuid index notes version datestarted datelastaction datecreated datemodified custom1",
);
/** Checks for fraud, the timing of pages, the browser, and the order in which choices were shown. */
const QUALTRICS_EXTRA =
  /^Q_(Recaptcha|RelevantID|Ballot|Total|URL|Language|DataPolicy|Straightlining|Unanswered|Duplicate|Terminate)|_(First[ _]Click|Last[ _]Click|Page[ _]Submit|Click[ _]Count|Browser|Version|Operating[ _]System|Resolution|DO(_.+)?)$/;
const LIMESURVEY_TIMING = /^(Total time$|(Group|Question) time: |groupTime\d)/;
const QUIZ_COLUMN = /^(Points|Feedback) - | \[(Score|Feedback)\]$/;

const GOOGLE_FIRST = keySet(
  "timestamp zeitstempel horodateur marcatemporal carimbodedatahora informazionicronologiche tijdstempel tidstämpel " +
    "sygnaturaczasowa časováznačka zamandamgası отметкавремени позначкачасу タイムスタンプ 时间戳记 時間戳記 타임스탬프",
);
const GOOGLE_OWN = /^(username|e?mailaddress|emailadresse|adresseemail|nutzername|totalscore|score)$/;
/** Microsoft Forms starts with an ID, two times, an address and a name, in the language of its user. */
const MICROSOFT_START =
  /^(starttime|startzeit|heurededébut|horadeinicio|horadeinício|oradiinizio|begintijd|starttid|開始時刻|开始时间)$/;
const MICROSOFT_ADDRESS = /mail|correo|posta|メール|邮件/;
/** In any language: two IDs, two dates, the IP address, an e-mail address, two names, and "Custom Data 1". */
const SURVEY_MONKEY_COLUMNS = 9;

const REASON = "is the survey tool's own";

/** In lower case, without spaces and punctuation. */
export function nameKey(name: string): string {
  return name === "#" ? name : name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

export function isSignature(name: string): boolean {
  return SIGNATURES.has(nameKey(name));
}

/** Sets `aside` in the hints of the tool's columns. Returns whether the table is a survey tool's export. */
export function markToolColumns({ names, hints, isSurvey = false }: Named): boolean {
  // Older exports of Qualtrics call these columns V1 to V10, and name them in the labels.
  const keys = names.map((name, at) => nameKey((/^V\d+$/.test(name) && hints[at].label) || name));
  const isListed = (key: string): boolean => SIGNATURES.has(key) || COMPANIONS.has(key);
  const unlisted = keys.findIndex((key) => !isListed(key));
  const leading = unlisted < 0 ? keys.length : unlisted;
  const signatures = keys.filter((key) => SIGNATURES.has(key)).length;
  const form = formColumns(names, keys);
  if (
    !isSurvey &&
    !form &&
    signatures < 2 &&
    !(signatures === 1 && leading >= 4 && keys.some((key) => /^(start|end)|^progress$/.test(key)))
  )
    return false;

  const isOwn = keys.map(
    (key, at) =>
      at < (form ?? leading) ||
      SIGNATURES.has(key) ||
      QUALTRICS_EXTRA.test(names[at]) ||
      LIMESURVEY_TIMING.test(names[at]),
  );
  for (const [at, key] of keys.entries()) {
    const isBetween = COMPANIONS.has(key) && isOwn[at - 1] && isOwn.slice(at + 1, at + 4).includes(true);
    isOwn[at] ||= isBetween || (form !== undefined && QUIZ_COLUMN.test(names[at]));
    if (isOwn[at]) Object.assign(hints[at], { aside: REASON });
  }
  return true;
}

/** How many columns Microsoft Forms, SurveyMonkey or Google Forms put before the questions, if the table is theirs. */
function formColumns(names: string[], keys: string[]): number | undefined {
  const following = (start: number, isOwn: (key: string) => boolean): number => {
    let end = start;
    while (end < keys.length && isOwn(keys[end])) end++;
    return end;
  };
  if (keys[0] === "id" && MICROSOFT_START.test(keys[1] ?? "") && MICROSOFT_ADDRESS.test(keys[3] ?? "")) {
    return following(5, (key) => SIGNATURES.has(key) || /^(totalpoints|gradepostedtime|language)$/.test(key));
  }
  if (
    /\bid\b/i.test(names[0]) &&
    /\bid\b/i.test(names[1] ?? "") &&
    /\bIP\b/.test(names[4] ?? "") &&
    /\D 1$/.test(names[8] ?? "")
  ) {
    return SURVEY_MONKEY_COLUMNS;
  }
  // A log of measurements also starts with a timestamp, but asks no questions.
  const asksQuestions = names.some((name) => /[?？]|\S \[.{4,}\]$/.test(name) || name.split(" ").length > 5);
  return GOOGLE_FIRST.has(keys[0]) && asksQuestions ? following(1, (key) => GOOGLE_OWN.test(key)) : undefined;
}
