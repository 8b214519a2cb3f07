// The report: one HTML file that needs nothing else, and holds no row of the data.
import type { Trait } from "kcentroids";
import type { ChartName } from "../study/charts.js";
import { colorsOf } from "../study/colors.js";
import { MOST_DRAWN_ROWS } from "../study/limits.js";
import { describeAxes } from "../study/map-view.js";
import type { MapView, Naming, Role, Sheet, Solution } from "../study/types.js";
import {
  basisOf,
  inShownOrder,
  questionsBehind,
  rowCounts,
  ruleQuality,
  stabilityFigure,
  stabilityWord,
  traitsByRole,
} from "../study/words.js";
import { fontAsDataUrl } from "../ui/font.js";
import { counted, percent } from "../ui/format.js";
import { Markup, markup } from "./markup.js";
import { type ColumnNote, caveatsOf, columnNotes, methodOf, ROLE_NAMES } from "./method.js";
import styles from "./report.css";
import { type SvgOptions, svgChart } from "./svg-chart.js";

const WIDTH = 720;
/** What is left of a sheet of A4 or Letter under a heading, at that width. */
const TALLEST_CHART = 860;
const MOST_PANELS = 6;
/** The effect that fills a trait's bar. */
const FULL_EFFECT = 2.5;
/** A column with a longer label gets a line of its own in the method. */
const LONG_LABEL = 30;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:";

interface Subject {
  sheet: Sheet;
  solution: Solution;
  naming: Naming;
  view: MapView;
  colors: string[];
  counts: number[];
}

export function report(sheet: Sheet, solution: Solution, naming: Naming, view: MapView): string {
  const { findings, labels } = solution;
  const [colors, counts] = [colorsOf(naming.identities, "light"), rowCounts(labels, findings.segments.length)];
  const subject = { sheet, solution, naming, view, colors, counts };
  const headline = `${counted(counts.length, "segment")} in ${sheet.origin.name}`;
  const title = naming.title ?? headline;
  const today = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
  const font = `@font-face { font-family: Inter; font-weight: 100 900; src: url(${fontAsDataUrl()}); }`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(`${styles}\n${font}`)}</style>
</head>
<body>
<main>
<header><p class="kicker">Segmentation report · ${today}</p><h1>${title}</h1><p class="muted">${naming.title && `${headline} · `}${basisOf(findings)}</p></header>
${summary(subject)}
<section class="page"><h2>The segments</h2>${inShownOrder(naming).map((label) => segmentSection(subject, label))}</section>
${evidence(subject)}
${method(subject)}
</main>
</body>
</html>
`.text;
}

function badge({ naming, colors }: Subject, label: number): Markup {
  return markup`<span class="badge" style="--color: ${colors[label]}">${naming.identities[label].number}</span>`;
}

function bar(share: number, color: string): Markup {
  return markup`<span class="bar" style="--color: ${color}; width: ${Math.round(Math.min(share, 1) * 100)}%"></span>`;
}

function figure(subject: Subject, chart: ChartName, caption: string, options: SvgOptions = {}): Markup {
  const { sheet, solution, naming, view } = subject;
  // The corners of a hull are rows of the data.
  const overlay = view.overlay === "hulls" ? "ellipses" : view.overlay;
  const look = { naming, view: { ...view, overlay }, theme: "light", width: WIDTH, height: "auto" } as const;
  return markup`<figure>${svgChart(chart, sheet, solution, look, { ...options, tallest: TALLEST_CHART })}<figcaption>${caption}</figcaption></figure>`;
}

function summary(subject: Subject): Markup {
  const { solution, naming, colors, counts } = subject;
  const { findings } = solution;
  const largest = Math.max(...findings.segments.map(({ share }) => share));
  const lines = inShownOrder(naming).map((label) => {
    const segment = findings.segments[label];
    // A typed name may not say who they are, as a suggested one does.
    const phrases = segment.traits.slice(0, 3).map(({ phrase }) => phrase);
    const gloss = naming.identities[label].name && markup`<small>${phrases.join(" · ")}</small>`;
    return markup`<tr><td>${badge(subject, label)}</td><th scope="row">${naming.names[label]}${gloss}</th><td class="number">${percent(segment.share)}</td><td class="track">${bar(segment.share / largest, colors[label])}</td><td class="number muted">${counted(counts[label], "row")}</td><td class="muted word">${stabilityWord(segment)}</td></tr>`;
  });
  const sample = solution.rows.length > MOST_DRAWN_ROWS ? ` Drawn from ${counted(MOST_DRAWN_ROWS, "row")}.` : "";
  const caption = `${describeAxes(findings, subject.view)} A larger dot stands for more rows. The thicker the line between two segments, the more they blend.${sample}`;
  // The map takes what the table leaves of the first page, and needs no legend beside it.
  const height = Math.max(Math.min(640 - 42 * lines.length, 460), 260);
  return markup`<section><h2>Summary</h2>
<p class="lead">${findings.summary}</p>
<table class="sizes" aria-label="The segments and their sizes">${lines}</table>
${figure(subject, "map", caption, { height, legend: false })}</section>`;
}

function segmentSection(subject: Subject, label: number): Markup {
  const { sheet, solution, naming, colors, counts } = subject;
  const segment = solution.findings.segments[label];
  const [own, described] = traitsByRole(segment, label, counts);
  const word = stabilityWord(segment);
  const traitLines = (heading: string, traits: Trait[]): Markup | false => {
    const questions = questionsBehind(traits, sheet.table.columns, solution.findings);
    const lines = traits.map((trait, at) => traitLine(trait, colors[label], questions[at]));
    return (
      lines.length > 0 &&
      markup`<tbody><tr><th class="part" colspan="3" scope="rowgroup">${heading}</th></tr>${lines}</tbody>`
    );
  };
  const { rule } = segment;
  return markup`<section class="segment" style="--color: ${colors[label]}">
<h3>${badge(subject, label)} <span>${naming.names[label]}</span></h3>
<p class="muted">${percent(segment.share)} · ${counted(counts[label], "row")}${word && ` · ${word} (${stabilityFigure(segment)})`}</p>
<table class="traits">${traitLines("What sets it apart, strongest first", own.slice(0, 6))}${traitLines("Also true of it", described.slice(0, 3))}</table>
${rule.conditions.length > 0 && markup`<p class="rule"><strong>Rule.</strong> ${rule.text}. <span class="muted">${ruleQuality(rule)}</span></p>`}
</section>
`;
}

function traitLine({ phrase, detail, effect }: Trait, color: string, question?: string): Markup {
  const asked = question && markup`<tr class="asked"><td colspan="3"><small>${question}</small></td></tr>`;
  return markup`<tr><th scope="row">${phrase}</th><td class="muted">${detail}</td><td class="track">${bar(Math.abs(effect) / FULL_EFFECT, color)}</td></tr>${asked}`;
}

/** The segments in groups of nearly one size, each few enough to stand side by side on a page. */
function panelGroups(labels: number[]): number[][] {
  const count = Math.ceil(labels.length / MOST_PANELS);
  const size = Math.ceil(labels.length / count);
  return Array.from({ length: count }, (_, at) => labels.slice(at * size, (at + 1) * size));
}

function evidence(subject: Subject): Markup {
  const { candidates, segments } = subject.solution.findings;
  const profiles =
    "Each segment’s mean, median or share, with the most telling columns first. Colour marks what sets a segment apart.";
  const choice =
    "Each column is one number of segments, and the ribbons follow the rows. A segment that passes through unchanged does not depend on the number chosen.";
  const stability = "How much of each segment is found again when the rows are drawn again at random. 1 is all of it.";
  const panels = panelGroups(inShownOrder(subject.naming)).map((clusters) =>
    figure(subject, "profiles", profiles, { clusters }),
  );
  return markup`<section><h2>The segments side by side</h2>${panels}</section>
${candidates.length > 1 && markup`<section class="whole"><h2>How many segments?</h2>${figure(subject, "choice", choice, { height: 330 })}</section>`}
${segments[0].recoveries.length > 0 && markup`<section class="whole"><h2>How stable are they?</h2>${figure(subject, "stability", stability)}</section>`}`;
}

function method({ sheet, solution, naming }: Subject): Markup {
  const { findings, confidence } = solution;
  const caveats = caveatsOf(sheet, findings, naming, confidence).map((caveat) => markup`<li>${caveat}</li>`);
  const steps = methodOf(sheet, findings).map(([heading, text]) => markup`<dt>${heading}</dt><dd>${text}</dd>`);
  const notes = columnNotes(sheet, findings);
  const groups = (Object.keys(ROLE_NAMES) as Role[]).map((role) => {
    // Columns that were treated alike share a line, or a long survey would fill pages with one sentence.
    const inRole = notes.filter((each) => each.role === role);
    const lines = [...groupedBy(inRole, ({ note }) => note)].map(
      ([note, alike]) => markup`<tr><th scope="row">${listOfColumns(alike)}</th><td class="muted">${note}</td></tr>`,
    );
    return (
      lines.length > 0 &&
      markup`<tbody><tr><th class="part" colspan="2" scope="rowgroup">${ROLE_NAMES[role]}</th></tr>${lines}</tbody>`
    );
  });
  return markup`<section class="whole"><h2>Caveats</h2><ul>${caveats}</ul></section>
<section><div class="whole"><h2>Method</h2><dl>${steps}</dl></div><h3>Columns</h3><table class="columns">${groups}</table></section>`;
}

/** Each question once, with its columns after it. */
function listOfColumns(notes: ColumnNote[]): Markup[] {
  return [...groupedBy(notes, ({ question }) => question)].map(([question, columns]) => {
    const labels = columns.map(
      ({ label }) => markup`<span class="${label.length > LONG_LABEL && "long"}">${label}</span>`,
    );
    return question === undefined ? markup`<p>${labels}</p>` : markup`<p>${question} <small>${labels}</small></p>`;
  });
}

function groupedBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}
