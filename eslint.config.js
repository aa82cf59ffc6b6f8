import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['clients/typescript/', 'target/', 'web/js/vendor/', '**/.venv/'] },
  js.configs.recommended,
  { rules: { eqeqeq: ['error', 'smart'], 'prefer-const': 'error', 'no-var': 'error' } },
  { ignores: ['web/**'], languageOptions: { globals: globals.node } },
  {
    files: ['web/**'],
    languageOptions: { globals: globals.browser },
    rules: {
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
          property,
          message: "Users' text must stay text: build nodes with h().",
        })),
      ],
    },
  },
];
