#!/usr/bin/env node
import { loadCommand } from '../lib/cli/bundle';

const { main } = loadCommand();
void main(process.argv.slice(2)).then((status) => process.exit(status));
