// This file turns a lesson file's bytes into text. It is plain JavaScript, because the tests import it uncompiled.

/** Files of these kinds begin with these bytes. They are what a word processor saves unless it is told otherwise. */
const NOT_TEXT = ['PK\x03\x04', '\xd0\xcf\x11\xe0', '{\\rtf', '%PDF'];
const SAVE_AS_TEXT = 'it is not plain text. In Word, choose Save As, and then Plain Text with the encoding UTF-8';

/**
 * In UTF-16, spaces and Latin letters have one byte that is zero. No other encoding of a text has such bytes.
 * @param {Uint8Array} bytes
 */
function utf16(bytes) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zero = bytes.indexOf(0);
  return zero < 0 ? undefined : zero % 2 === 0 ? 'utf-16be' : 'utf-16le';
}

/**
 * Reads UTF-8, UTF-16 or else Windows-1252, which is what Windows calls ANSI. Throws if the bytes are not text.
 * @param {Uint8Array} bytes
 */
export function decode(bytes) {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  if (NOT_TEXT.some((magic) => start.startsWith(magic))) throw new Error(SAVE_AS_TEXT);
  let text;
  try {
    text = new TextDecoder(utf16(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  if (text.includes('\0')) throw new Error(SAVE_AS_TEXT);
  if (text.trim() === '') throw new Error('it is empty');
  return text;
}
