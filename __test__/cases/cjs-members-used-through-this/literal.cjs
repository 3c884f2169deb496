module.exports = { word: 'hey', get loud() { return this.word.toUpperCase(); }, shout() { return `${this.loud}!`; } };
