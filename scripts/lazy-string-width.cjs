// Loading the package sets up a text segmenter, which is slow, and plain text never needs it.
module.exports = (text) => require("string-width").default(text);
