// This file is plain JavaScript, because the build scripts and the tests import it without compiling it.

const ALTERNATIVE = /^try ([^:]+): *(.+)$/i;
/** An ampersand with no key after it belongs to a value, such as a caption. */
const AMPERSAND_IN_VALUE = /&(?!amp;|\s*[\w-]+\s*=|\s*$)/gi;

/**
 * Splits a lesson's `setup` block into the setup and the `try Label: changes` lines that become buttons.
 * @param {string} source
 */
export function readSetupBlock(source) {
  const lines = source
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.replace(AMPERSAND_IN_VALUE, '%26'));
  const alternatives = lines.flatMap((line) => {
    const [, label, changes] = ALTERNATIVE.exec(line) ?? [];
    return label && changes ? [{ label: label.replaceAll('%26', '&'), changes }] : [];
  });
  return { setup: lines.filter((line) => !ALTERNATIVE.test(line)).join('&'), alternatives };
}

/**
 * Returns a setup with some of its keys replaced.
 * @param {string} setup
 * @param {string} changes
 */
export function withChanges(setup, changes) {
  const keyOf = (/** @type {string} */ setting) => setting.split('=')[0]?.trim().toLowerCase();
  const replaced = changes.split('&').map(keyOf);
  return [...setup.split('&').filter((setting) => !replaced.includes(keyOf(setting))), changes].join('&');
}
