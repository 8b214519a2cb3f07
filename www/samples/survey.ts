// An invented survey on holidays, laid out as a form's export, with four kinds of traveller.
import { Random } from "./random.js";

const AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"];
const AGES = ["18-29", "30-44", "45-59", "60 or older"];
const TRIPS = ["Rarely", "Sometimes", "Often"];
const SHARES = [32, 27, 23, 18];

/** Each with its mean answer, from 0 to 4, for each kind. */
const STATEMENTS = {
  "I want to rest": [3.5, 1.7, 0.9, 2.6],
  "I look for adventure": [0.8, 1.6, 3.6, 1.3],
  "I keep to a budget": [2.2, 1.6, 2.7, 3.6],
  "I pay extra for comfort": [3.2, 2.5, 0.9, 0.8],
  "I visit museums": [1.1, 3.6, 1.5, 1.3],
  "I try the local food": [2, 3.5, 2.8, 1.5],
  "I do sports": [0.9, 1.2, 3.5, 1.9],
  "I plan around children": [1.2, 0.7, 0.6, 3.6],
};

/** Each with the chance that a traveller of each kind ticks it. */
const LODGINGS = {
  Hotel: [0.9, 0.75, 0.15, 0.25],
  Apartment: [0.2, 0.5, 0.25, 0.75],
  Campsite: [0.03, 0.03, 0.7, 0.45],
  Hostel: [0.02, 0.15, 0.6, 0.04],
};

export function survey(count = 800): string {
  const random = new Random(20_180_720);
  const header = [
    "Respondent ID",
    ...Object.keys(STATEMENTS).map((statement) => `How much do you agree about your holidays? [${statement}]`),
    "Where do you stay?",
    "How often do you travel abroad?",
    "Age",
  ];
  const lines = Array.from({ length: count }, (_, row) => {
    const kind = random.pick([0, 1, 2, 3], SHARES);
    const answers = Object.values(STATEMENTS).map((means) =>
      random.chance(0.015) ? "" : AGREEMENT[random.whole(means[kind], 0.8, 0, 4)],
    );
    const lodgings = Object.entries(LODGINGS).filter(([, chances]) => random.chance(chances[kind]));
    const trips = TRIPS[random.whole([1, 1.6, 1.3, 0.4][kind], 0.65, 0, 2)];
    const age = AGES[random.whole([2.1, 1.9, 0.4, 1.1][kind], 0.8, 0, 3)];
    return [`R${1001 + row}`, ...answers, lodgings.map(([name]) => name).join(";") || "Hotel", trips, age].join();
  });
  return [header.join(), ...lines].join("\n");
}
