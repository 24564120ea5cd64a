/* What tests get for 'typescript': see environment.js. */
module.exports = globalThis.loadSharedTypeScript();
