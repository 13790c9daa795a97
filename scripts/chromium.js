import { chromium } from 'playwright-core';
import { ensureBrowser } from './setup.js';

const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--no-first-run'];

/** @param {string[]} [args] */
export function launchChromium(args = []) {
  return chromium.launch({ executablePath: ensureBrowser('chromium'), args: [...QUIET, ...args] });
}
