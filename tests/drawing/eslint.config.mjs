// The rules for the lesson page's player. The page loads nothing and makes no markup from text, so the
// browser's means of doing either are left out of the names that it may use.
import js from "../../.venv-node/node_modules/@eslint/js/src/index.js";

const names = `addEventListener atob Audio Blob devicePixelRatio document getComputedStyle matchMedia
  requestAnimationFrame ResizeObserver URL window`;
const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "write"];

export default [
  js.configs.recommended,
  {
    languageOptions: {
      ecmaVersion: 2020, // what a phone of 2020 understands
      globals: Object.fromEntries(names.split(/\s+/).map((name) => [name, "readonly"])),
    },
    rules: {
      eqeqeq: "error",
      "max-len": ["error", 120],
      "no-eval": "error",
      "no-new-func": "error",
      "no-restricted-properties": ["error", ...markup.map((property) => ({ property }))],
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
