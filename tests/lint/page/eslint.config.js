import js from '@eslint/js';

export default [
  js.configs.recommended,
  {
    rules: {
      // The type checker knows the browser's names, and finds those that are undefined.
      'no-undef': 'off',
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      // These would let a card's text become markup.
      'no-restricted-syntax': [
        'error',
        'Identifier[name=/^(innerHTML|outerHTML|insertAdjacentHTML|setHTMLUnsafe)$/]',
      ],
    },
  },
];
