// A form for a match spec, built from the catalog.

import { h, show } from '../lib/dom.js';
import { capital, nameOf, words } from '../lib/format.js';
import { parseKeepingSeeds, prettyJson } from '../lib/json.js';
import { algorithmName, modelName } from '../lib/names.js';
import { prose } from './bits.js';
import { field, group, numberIn, numberInput, parseJson, select } from './forms.js';
import { modelOf } from './match-list.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Catalog, GameInfo, Kind, Parameter, Spec } from '../lib/types.js' */

/** @typedef {{element: Child, read: () => any}} Part */

/** Values for what the catalog has no example of. */
const SAMPLES = /** @type {Record<string, object>} */ ({
  uniform: { points: 5 },
  circle: { points: 12 },
  matrix: {
    distances: [
      [0, 1, 10],
      [1, 0, 10],
      [10, 10, 0],
    ],
  },
  graph: {
    edges: [
      [0, 1, 1],
      [1, 2, 3],
      [2, 3, 2],
      [3, 4, 1],
      [4, 0, 4],
    ],
  },
  points: {
    norm: 'l2',
    points: [
      [0, 0],
      [4, 0],
      [4, 3],
      [0, 3],
      [7, 1],
    ],
  },
  plane: { norm: 'l2' },
  diffuse: { epsilon: 0.25 },
  markov: {
    transitions: [
      [0, 0.9, 0.1],
      [0.1, 0, 0.9],
      [0.9, 0.1, 0],
    ],
  },
});

const REMOTE = {
  kind: 'remote',
  title: 'A second player',
  summary: 'A second person or bot answers the requests, against a clock.',
  parameters: [],
};

/** @type {(name: string, input: HTMLInputElement) => number | undefined} */
function exactNumber(name, input) {
  const value = numberIn(input);
  if (Math.abs(value ?? 0) > 2 ** 53) throw new Error(`${name} is too large for a browser to send exactly.`);
  return value;
}

/** @param {HTMLInputElement} input */
function seedIn(input) {
  const digits = input.value.trim();
  if (!digits) return undefined;
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : digits;
}

/** @type {(catalog: Catalog, parameter: Parameter, value: any) => Part} */
function parameterPart(catalog, { name, type, required, summary, choices }, value) {
  const label = (name.length > 1 ? capital(words(name)) : name) + (required ? '' : ' (optional)');
  /** @type {(input: HTMLElement, read: () => any) => Part} */
  const part = (input, read) => ({ element: field(label, input, prose(summary)), read });
  if (type === 'metric') return kindPart(catalog, label, 'kind', catalog.metrics, value);
  if (type === 'choice') {
    const options = (required ? choices : ['', ...choices]).map(
      (choice) => /** @type {[string, string]} */ ([choice, choice || 'default']),
    );
    const input = select(options, value);
    return part(input, () => input.value || undefined);
  }
  if (type === 'json') {
    const text = value === undefined ? '' : JSON.stringify(value).replaceAll(',', ', ');
    const input = h(
      'textarea',
      { class: 'mono', rows: text.length > 60 ? 3 : 1, required, spellcheck: 'false' },
      text,
    );
    return part(input, () => (input.value.trim() ? parseJson(name, input.value) : undefined));
  }
  const input = numberInput(value, { required, step: type === 'integer' ? 1 : 'any' });
  return part(input, () => exactNumber(name, input));
}

/** @type {(catalog: Catalog, parameters: Parameter[], values: any) => Part} */
function parametersPart(catalog, parameters, values) {
  const parts = parameters.map((parameter) => parameterPart(catalog, parameter, values?.[parameter.name]));
  return {
    element: parts.map(({ element }) => element),
    read: () =>
      Object.fromEntries(
        parts
          .map((part, at) => [parameters[at].name, part.read()])
          .filter(([, value]) => value !== undefined),
      ),
  };
}

/**
 * A choice among kinds, each with parameters of its own.
 * @param {Catalog} catalog
 * @param {string} label
 * @param {string} key The field that names the kind.
 * @param {(Kind & {sample?: any, title?: string})[]} kinds
 * @param {any} value
 * @returns {Part & {choice: HTMLSelectElement}}
 */
function kindPart(catalog, label, key, kinds, value) {
  const choice = select(
    kinds.map(({ kind, title }) => [kind, title ?? words(kind)]),
    nameOf(value),
  );
  const [hint, fields] = [h('span'), h('div', { class: 'contents' })];
  /** @type {Part} */
  let parameters;
  function build() {
    const { kind, summary, sample, parameters: wanted } = kinds[choice.selectedIndex];
    parameters = parametersPart(catalog, wanted, kind === nameOf(value) ? value : (sample ?? SAMPLES[kind]));
    show(hint, prose(summary));
    show(fields, parameters.element);
  }
  choice.addEventListener('change', build);
  build();
  return {
    choice,
    element: [h('div', { class: 'wide' }, field(label, choice, hint)), fields],
    read() {
      const values = parameters.read();
      return Object.keys(values).length || kinds === catalog.metrics
        ? { [key]: choice.value, ...values }
        : choice.value;
    },
  };
}

/** @type {(catalog: Catalog, game: GameInfo, label: string) => Part} */
export function adversaryPart(catalog, { adversaries }, label) {
  const kinds = adversaries.map(({ name, summary, parameters }) => ({ kind: name, summary, parameters }));
  return kindPart(catalog, label, 'name', kinds, undefined);
}

/**
 * @param {Catalog} catalog
 * @param {Spec} initial
 * @param {{seed: boolean}} offer Whether a seed may be chosen.
 */
export function specForm(catalog, initial, offer) {
  const element = h('div', { class: 'stack' });
  /** @type {() => Spec} */
  let read;

  /** @param {Spec} spec */
  function load(spec) {
    const info = catalog.games.find(({ kind }) => kind === spec?.game?.kind);
    if (!info)
      throw new Error(`game.kind must be one of ${catalog.games.map(({ kind }) => kind).join(', ')}.`);
    /** @type {(next: Spec, id: string) => void} */
    const reload = (next, id) => {
      load(next);
      document.getElementById(id)?.focus();
      element.dispatchEvent(new Event('change', { bubbles: true }));
    };

    const kind = select(
      catalog.games.map(({ kind, title }) => [kind, title]),
      info.kind,
      { id: 'spec-game' },
    );
    kind.onchange = () => reload(catalog.games[kind.selectedIndex].example, kind.id);
    const game = parametersPart(catalog, info.parameters, spec.game);

    const algorithms = info.algorithms.map(({ name, summary, bound, parameters, example }) => ({
      kind: name,
      title: algorithmName(name),
      summary: `${summary} Known ratio: ${bound}.`,
      parameters,
      sample: example.algorithm,
    }));
    const algorithm = kindPart(catalog, 'Algorithm', 'name', [...algorithms, REMOTE], spec.algorithm);
    const suited = h('button', { type: 'button', id: 'spec-example' }, 'Fill in a game that suits it');
    suited.onclick = () =>
      reload(info.algorithms[algorithm.choice.selectedIndex]?.example ?? read(), suited.id);

    const models = catalog.models.map((model) => ({
      ...model,
      title: `${capital(modelName(model.kind))} (${words(model.kind)})`,
    }));
    const model = kindPart(catalog, 'Model', 'kind', models, spec.model ?? modelOf(spec));
    const ahead = select(
      ['none', 'weak', 'strong'].map((kind) => [kind, kind]),
      spec.lookahead?.kind,
    );
    const size = numberInput(spec.lookahead?.size ?? 1, { min: 0, required: true });
    const sizeField = field('Lookahead size', size);
    (ahead.onchange = () => (sizeField.hidden = size.disabled = ahead.value === 'none'))();
    const steps = numberInput(spec.steps, { min: 1 });
    const seed = h('input', {
      value: spec.seed,
      inputmode: 'numeric',
      pattern: '\\s*\\d{1,20}\\s*',
      title: 'A whole number',
    });

    show(
      element,
      group('The game', h('div', { class: 'wide' }, field('Game', kind, prose(info.summary))), game.element),
      group('The algorithm', algorithm.element, h('div', { class: 'wide' }, suited)),
      group(
        'The adversary',
        model.element,
        field('Steps', steps, 'The match ends by itself there.'),
        field('Lookahead', ahead, 'Weak counts requests; strong counts different ones.'),
        sizeField,
        offer.seed && field('Seed (optional)', seed, 'Makes the coins repeatable.'),
      ),
    );
    read = () => ({
      game: { kind: info.kind, ...game.read() },
      algorithm: algorithm.read(),
      model: model.read(),
      steps: numberIn(steps),
      lookahead: ahead.value === 'none' ? undefined : { kind: ahead.value, size: size.valueAsNumber },
      seed: offer.seed ? seedIn(seed) : undefined,
    });
  }

  load(initial);
  return { element, read: () => read(), load };
}

/**
 * The spec as JSON beside its form. Either can be edited, and `read` gives the one edited last.
 * @param {ReturnType<typeof specForm>} fields
 */
export function specText(fields) {
  const text = h('textarea', { class: 'mono', rows: 12, spellcheck: 'false' }, prettyJson(fields.read()));
  let typed = false;
  function mirror() {
    typed = false;
    try {
      text.value = prettyJson(fields.read());
    } catch {
      // A field is half typed. Submitting says which.
    }
  }
  fields.element.oninput = fields.element.onchange = mirror;
  text.oninput = () => (typed = true);
  text.onchange = () => {
    try {
      fields.load(parseKeepingSeeds(text.value));
    } catch {
      // The text is sent as it is, and the refusal says what is wrong.
    }
  };
  return {
    element: field('Spec, as JSON', text, 'What a bot sends. Edit it here or in the form.'),
    /** @returns {Spec} */
    read: () => (typed ? parseJson('The spec', text.value) : fields.read()),
  };
}
