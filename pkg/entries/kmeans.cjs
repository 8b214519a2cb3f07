// Written by scripts/build/exports.ts.
require("../cjs/If this is missing, kcentroids was not built. Its README says how to install it.js");
module.exports = require("../cjs/kmeans.js");
