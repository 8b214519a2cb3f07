// The open data sets that come with the page, as the text of their files.
export { default as votes } from "../../data/house-votes.csv";
export { default as iris } from "../../data/iris.csv";
export { default as penguins } from "../../data/penguins.csv";
export { default as ruspini } from "../../data/ruspini.csv";
export { default as wine } from "../../data/wine.csv";
