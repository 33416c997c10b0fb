#!/usr/bin/env node
/** Becomes dist/cli/main.js. It runs the bundle, from the build's compiled code if that fits this Node. */
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "bundle.js");
const CACHE = join(__dirname, `${process.version}-${process.platform}-${process.arch}.cache`);

const cachedData = existsSync(CACHE) ? readFileSync(CACHE) : undefined;
// The name is saved with the compiled code, so it must hold wherever the package is installed.
const filename = "packetloop/dist/cli/bundle.js";
const script = new Script(readFileSync(BUNDLE, "latin1"), { filename, cachedData });
const bundle = {};
script.runInThisContext()(bundle, require, pathToFileURL(BUNDLE).href);

module.exports = { script, program: bundle.exports, CACHE };
if (require.main === module) bundle.exports.main();
