import { kcca } from "kcentroids";
import iris from "../iris.json";

export default {
  test() {
    console.log(JSON.stringify([kcca(iris, 3, { seed: 1 }).objective, kcca(iris, 3, { restarts: 50 }).objective]));
  },
};
