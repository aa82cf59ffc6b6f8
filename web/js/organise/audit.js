// The audit log: who did what.

import { withQuery } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { words } from '../lib/format.js';
import { playerLink, section, when } from '../ui/bits.js';
import { pagedList, table } from '../ui/table.js';

/** @import { Column } from '../ui/table.js' */

/** @typedef {{at: string, actor: string | null, action: string, detail: object}} AuditEntry */

/** @type {Column<AuditEntry>[]} */
const COLUMNS = [
  ['What', ({ action }) => words(action)],
  ['Who', ({ actor }) => (actor === null ? 'the server' : playerLink(actor)), 'minor'],
  ['Detail', ({ detail }) => h('code', {}, JSON.stringify(detail))],
  ['When', ({ at }) => when(at), 'number minor'],
];

/** @type {(signal: AbortSignal, tournament?: string) => HTMLElement} */
export const auditLog = (signal, tournament) =>
  section(
    'Audit log',
    pagedList({
      path: withQuery('/v1/audit', { tournament, limit: 25 }),
      signal,
      none: 'Nothing is recorded.',
      draw: (/** @type {AuditEntry[]} */ rows) => table('Audit log', COLUMNS, rows),
    }),
  );
