// The things in the working view's tree: the card, its files and its parts.
import { element, facts, quiet } from './dom.js';
import { bytes } from './exchanges.js';

const BYTES_IN_A_ROW = 16;

/**
 * @typedef {object} Entry
 * @property {string} key
 * @property {string} id
 * @property {string} name
 * @property {number} depth
 * @property {string} summary
 * @property {[string, string][]} facts
 * @property {CardFile} [file]
 */

/**
 * @param {CardFile} file
 * @param {Part} [part]
 * @returns {Entry}
 */
function fileEntry(file, part) {
  const ids = file.path.split('/');
  const shape = file.size === undefined ? file.structure : `${file.structure}, ${file.size} bytes`;
  const rules = Object.entries(file.access).map(([action, condition]) => `${action} ${condition}`);
  return {
    key: part ? `${part.id} ${file.path}` : file.path,
    id: ids[ids.length - 1],
    name: file.name,
    depth: part ? ids.length : ids.length - 1,
    summary: [shape, ...rules].join(' · '),
    facts: Object.entries(file.decoded),
    file,
  };
}

/**
 * @param {Part} part
 * @returns {Entry[]}
 */
function partEntries(part) {
  const heading = {
    key: `part ${part.id}`,
    id: part.id,
    name: part.name,
    depth: 0,
    summary: part.summary,
    facts: part.facts,
  };
  return [heading, ...part.files.map((file) => fileEntry(file, part))];
}

/**
 * @param {Card} card
 * @returns {Entry[]}
 */
export function entriesOf(card) {
  const settings = [...Object.entries(card.settings), ...Object.entries(card.state)];
  const whole = {
    key: 'card',
    id: '',
    name: 'Settings',
    depth: 0,
    summary: `made from ${card.template}`,
    facts: settings,
  };
  return [whole, ...card.files.map((file) => fileEntry(file)), ...card.parts.flatMap(partEntries)];
}

/**
 * @param {string} hex
 * @param {number} offset
 * @param {number} size
 */
const sliceOfBytes = (hex, offset, size) => hex.slice(2 * offset, 2 * (offset + size));

/**
 * @param {CardFile} file
 * @param {number} offset
 */
function rowLabel(file, offset) {
  if (file.record_length) return String(offset / file.record_length + 1);
  return offset.toString(16).toUpperCase().padStart(4, '0');
}

/**
 * @param {CardFile} file
 * @param {CardFile | undefined} before
 * @returns {[string, Child][]}
 */
function rawRows(file, before) {
  if (file.content === null) return [['', quiet('Masked; --show-secrets shows it.')]];
  const content = file.content ?? '';
  const oldContent = before?.content ?? content;
  const rowSize = file.record_length ?? BYTES_IN_A_ROW;

  /** @type {[string, Child][]} */
  const rows = [];
  for (let offset = 0; offset < content.length / 2; offset += rowSize) {
    const row = bytes(
      sliceOfBytes(content, offset, rowSize),
      (i, byte) => byte !== sliceOfBytes(oldContent, offset + i, 1),
    );
    rows.push([rowLabel(file, offset), row]);
  }
  return rows;
}

/**
 * @param {Entry} entry
 * @param {Entry | undefined} before The bytes that differ from this one's are marked.
 */
export function detailsOf(entry, before) {
  const raw = entry.file ? rawRows(entry.file, before?.file) : [];
  return [element('p', {}, quiet(entry.summary)), facts(entry.facts), facts(raw)];
}
