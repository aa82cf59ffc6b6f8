// The API reference, drawn from the server's own description of itself.

import { catalog as loadCatalog, get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { capital, words } from '../lib/format.js';
import { prettyJson } from '../lib/json.js';
import { code, facts, heading, linkButton, prose, section } from '../ui/bits.js';
import { table } from '../ui/table.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Algorithm, Builtin, GameInfo, Parameter, Visit } from '../lib/types.js' */

/** @typedef {{name: string, type: Child, required?: boolean, summary?: string}} Row */

/** @param {string} reference */
const schemaName = (reference) => reference.slice(reference.lastIndexOf('/') + 1);

/** @type {(schema: any) => Child} */
function typeOf(schema) {
  if (schema?.$ref) {
    const id = `schema-${schemaName(schema.$ref)}`;
    const onclick = () => document.getElementById(id)?.setAttribute('open', '');
    return h('a', { href: `#${id}`, onclick }, schemaName(schema.$ref));
  }
  /** @type {Child[] | undefined} */
  const options =
    schema?.enum?.map((/** @type {unknown} */ value) => JSON.stringify(value)) ??
    (schema?.oneOf ?? schema?.anyOf)?.map(typeOf);
  if (options) return options.map((option, at) => [at > 0 && ' or ', option]);
  if (schema?.items) return ['list of ', typeOf(schema.items)];
  return [schema?.type ?? 'any'].flat().join(' or ');
}

/** @type {(label: string, rows: Row[]) => Child} */
const fieldTable = (label, rows) =>
  rows.length > 0 &&
  table(
    label,
    [
      [
        label,
        ({ name, required }) => [
          h('code', {}, name),
          !required && h('small', { class: 'muted' }, ' optional'),
        ],
      ],
      ['Type', ({ type }) => type],
      ['Meaning', ({ summary }) => prose(summary ?? '')],
    ],
    rows,
  );

/** @type {(schema: any) => Row[]} */
const rowsOf = (schema) => [
  ...Object.entries(schema.properties ?? {}).map(([name, /** @type {any} */ value]) => ({
    name,
    type: typeOf(value),
    required: schema.required?.includes(name),
    summary: value.description ?? value.oneOf?.[0].description,
  })),
  ...(schema.allOf ?? []).flatMap((/** @type {any} */ part) =>
    part.$ref
      ? [{ name: '…', type: typeOf(part), required: true, summary: 'All its fields.' }]
      : rowsOf(part),
  ),
];

/** @type {(schema: any) => Child} */
function describe(schema) {
  const rows = rowsOf(schema);
  const items = schema.properties?.items?.items;
  return [
    schema.description && h('p', {}, prose(schema.description)),
    schema.oneOf?.map(describe) ?? (fieldTable('Field', rows) || h('p', {}, typeOf(schema))),
    items?.properties && fieldTable('Field of an item', rowsOf(items)),
  ];
}

/** @type {(summary: Child, body: Child, id?: string) => HTMLElement} */
const entry = (summary, body, id) =>
  h('details', { class: 'entry', id }, h('summary', {}, summary), h('div', { class: 'stack' }, body));

/** @type {(method: string, path: string, operation: any) => HTMLElement} */
function route(method, path, { summary, description, security, parameters = [], requestBody, responses }) {
  /** @param {any} holder */
  const content = (holder) =>
    Object.values(holder?.content ?? {}).map(({ schema }, at) => [at > 0 && ' or ', typeOf(schema)]);
  /** @type {Row[]} */
  const rows = parameters.map((/** @type {any} */ { name, schema, required, description }) => ({
    name,
    required,
    type: typeOf(schema),
    summary: description,
  }));
  /** @type {[string, Child][]} */
  const answers = Object.entries(responses).map(([status, answer]) => [
    status,
    [prose(answer.description), answer.content && [': ', content(answer)]],
  ]);
  return entry(
    [
      h('b', { class: 'method' }, method.toUpperCase()),
      h('code', {}, path),
      h('span', { class: 'muted' }, prose(summary ?? '')),
    ],
    [
      description && h('p', {}, prose(description)),
      fieldTable('Parameter', rows),
      facts([
        ['Token', security ? 'Needed' : 'Not needed'],
        ['Body', requestBody && content(requestBody)],
        ...answers,
      ]),
    ],
  );
}

/** @param {GameInfo & {request?: string, action?: string}} game */
function gameEntry(game) {
  /** @param {Builtin} builtin */
  const named = ({ name, parameters }) =>
    h('code', {}, name, parameters.length > 0 && ` {${parameters.map(({ name }) => name).join(', ')}}`);
  return entry(
    [h('code', {}, game.kind), h('span', { class: 'muted' }, game.title)],
    [
      h('p', {}, prose(game.summary)),
      fieldTable('Field', game.parameters),
      facts([
        ['A request', prose(game.request ?? '')],
        ['An action', prose(game.action ?? '')],
      ]),
      table(
        'Algorithms',
        [
          ['Algorithm', named],
          ['Rule', ({ summary }) => prose(summary)],
          ['Known ratio', (/** @type {Algorithm} */ { bound }) => bound],
        ],
        game.algorithms,
      ),
      table(
        'Adversaries',
        [
          ['Built-in adversary', named],
          ['Rule', ({ summary }) => prose(summary)],
        ],
        game.adversaries,
      ),
      code(prettyJson(game.example)),
    ],
  );
}

/** @param {Visit} visit */
export async function render({ signal }) {
  const [catalog, { paths, components }] = await Promise.all([
    loadCatalog(),
    get('/openapi.json', { signal }),
  ]);
  /** @type {Map<string, HTMLElement[]>} */
  const tags = new Map(['players', 'matches', 'play', 'sockets'].map((tag) => [tag, []]));
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const tag = operation.tags?.[0] ?? 'other';
      tags.set(tag, [...(tags.get(tag) ?? []), route(method, path, operation)]);
    }
  }
  /** @type {(title: string, entries: Child) => HTMLElement} */
  const group = (title, entries) => section(title, h('div', { class: 'entries' }, entries));
  /** @param {{kind: string, summary: string, parameters: Parameter[], sends?: string}} info */
  const kindEntry = ({ kind, summary, parameters, sends }) =>
    entry(
      [h('code', {}, kind), h('span', { class: 'muted' }, summary)],
      [facts([['A move', sends]]), fieldTable('Field', parameters) || h('p', {}, 'It has no fields.')],
    );
  return [
    heading(
      'API reference',
      prose(
        'JSON over REST and WebSocket. Writes need the header `Authorization: Bearer TOKEN`. A refusal is a problem document whose `detail` names the cause.',
      ),
      linkButton('/account', 'A bot to copy'),
      linkButton('/openapi.json', 'OpenAPI'),
      linkButton('/websocket.schema.json', 'Socket schema'),
    ),
    [...tags].map(([tag, routes]) => group(capital(words(tag)), routes)),
    group('Games', catalog.games.map(gameEntry)),
    group('Adversary models', catalog.models.map(kindEntry)),
    group('Metrics', catalog.metrics.map(kindEntry)),
    group(
      'Schemas',
      Object.entries(components.schemas).map(([name, schema]) =>
        entry(h('code', {}, name), describe(schema), `schema-${name}`),
      ),
    ),
  ];
}
