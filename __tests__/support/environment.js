/* Loads TypeScript once for each worker, outside the sandboxes. It then warms up once, rather than in each test file. */
/* eslint-disable @typescript-eslint/no-require-imports */
const { TestEnvironment } = require('jest-environment-node');

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.loadSharedTypeScript = () => require('typescript');
  }
};
