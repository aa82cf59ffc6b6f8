// An organiser creates a challenge.

import { TRACKS } from '../contest/scoring.js';
import { catalog as loadCatalog, post } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { navigate } from '../lib/router.js';
import { session } from '../lib/session.js';
import { identityFields, organisersOnly } from '../organise/parts.js';
import { heading, pathTo } from '../ui/bits.js';
import {
  checkField,
  checkbox,
  field,
  form,
  numberIn,
  numberInput,
  parseJson,
  select,
  submitButton,
} from '../ui/forms.js';
import { adversaryPart } from '../ui/parameters.js';
import { specForm, specText } from '../ui/spec-form.js';

/** @import { Catalog, Spec } from '../lib/types.js' */

/**
 * The track, and what only some tracks have.
 * @param {Catalog} catalog
 * @param {() => Spec} readSpec
 */
function trackFields(catalog, readSpec) {
  const track = select(
    Object.entries(TRACKS).map(([track, { title }]) => [track, title]),
    null,
  );
  const [hint, workloadBox] = [h('span'), h('div', { class: 'stack' })];
  const draw = h('textarea', {
    class: 'mono',
    rows: 2,
    placeholder: '[{"field": "game.weights", "min": 1, "max": 99}]',
  });
  const drawField = field(
    'Draw afresh (optional)',
    draw,
    'Fields of the spec whose numbers are drawn for each match.',
  );
  const seconds = numberInput(null, { min: 0.1, step: 'any' });
  const clockField = field('Seconds on the clock (optional)', seconds, 'For a whole match.');
  const series = numberInput(null, { min: 1 });
  /** @type {{kind: string, read: () => any} | undefined} */
  let workload;

  function adapt() {
    hint.textContent = TRACKS[/** @type {keyof typeof TRACKS} */ (track.value)].summary;
    drawField.hidden = track.value !== 'open';
    clockField.hidden = track.value === 'learn';
    workloadBox.hidden = track.value !== 'algorithm';
    const game = catalog.games.find(({ kind }) => kind === readSpec().game?.kind);
    if (!game || game.kind === workload?.kind) return;
    const { element, read } = adversaryPart(catalog, game, 'Requests come from');
    workload = { kind: game.kind, read };
    show(
      workloadBox,
      element,
      h('p', { class: 'muted' }, 'The entrant’s bot takes the place of the spec’s algorithm.'),
    );
  }
  adapt();

  return {
    adapt,
    element: [
      field('Track', track, hint),
      workloadBox,
      drawField,
      clockField,
      field('Matches in a series (optional)', series, 'Only where chance takes part.'),
    ],
    read: () => ({
      track: track.value,
      spec: workloadBox.hidden ? readSpec() : { ...readSpec(), algorithm: 'remote' },
      adversary: workloadBox.hidden ? undefined : workload?.read(),
      draw: drawField.hidden || !draw.value.trim() ? undefined : parseJson('What is drawn', draw.value),
      clock:
        clockField.hidden || !seconds.value
          ? undefined
          : { initial_ms: Math.round(1000 * seconds.valueAsNumber), increment_ms: 0 },
      series: numberIn(series),
    }),
  };
}

export async function render() {
  if (!session.organises) return organisersOnly('A new challenge');
  const catalog = await loadCatalog();
  const spec = { game: { kind: 'paging', k: 3, pages: 4 }, algorithm: 'lru', steps: 100 };
  const fields = specForm(catalog, spec, { seed: false });
  const text = specText(fields);
  const identity = identityFields();
  const track = trackFields(catalog, text.read);
  const floor = numberInput(10, { min: 0, step: 'any', required: true });
  const draft = checkbox();

  function onchange() {
    try {
      track.adapt();
    } catch {
      // The spec is half typed. Submitting says what is wrong.
    }
  }
  async function create() {
    const body = {
      ...identity.read(),
      ...track.read(),
      min_offline: floor.valueAsNumber,
      draft: draft.checked,
    };
    await navigate(pathTo('challenges', (await post('/v1/challenges', body)).slug));
  }
  return [
    heading(
      'A new challenge',
      'A fixed game with a leaderboard of its own. Its spec cannot change afterwards. The next page shows what the built-ins score on it, and warns if it is too easy.',
    ),
    form(
      create,
      { class: 'split', onchange },
      fields.element,
      h(
        'div',
        { class: 'card stack' },
        identity.element,
        track.element,
        field(
          'Least optimum',
          floor,
          'A score divides by at least this, so that a short lucky start earns little.',
        ),
        text.element,
        checkField(draft, 'Keep it as a draft, which only I see'),
        submitButton('Create the challenge'),
      ),
    ),
  ];
}
