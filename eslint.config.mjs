// What ESLint checks in the page's scripts: that their folders are layers, and that their code is
// plain, as that of their tests must be. `npm run lint` runs it, and tests/test_script_layers.py
// tests the rule for layers. eslint.browsers.mjs adds what old browsers need.
import path from "node:path";

import js from "@eslint/js";
import globals from "globals";

import oldBrowsers from "./eslint.browsers.mjs";

/**
 * The folders of assets/scripts. A script may import from its own, and from those listed before.
 */
const LAYERS = [
  "base", // The server's config, the DOM, and the page's messages.
  "drawing", // Figures as SVG and pixels. It knows neither the state nor the network.
  "net", // Requests, Dash callbacks, and the channels that retry them.
  "state", // The page state and what goes with it: edits, the address, motion and the theme.
  "controls", // Buttons, sliders, fields, the player, and the tools under the map.
  "lessons", // The lesson's panel, bar and shortcuts, and which charts and sliders are on show.
  "charts", // The live charts, and the requests that keep them up to date.
  "page", // What concerns the whole page: reading tabs, sharing, exports and printing.
  "editor", // The editor of a model's text. main.mjs loads it only when a tab needs it.
  "classroom", // Live classes. main.mjs loads it only when one is started or joined.
];
/** These lie beside the folders, and may import from all of them. */
const ENTRY_POINTS = ["boot.js", "main.mjs"];

const SCRIPTS_FOLDER = path.join(import.meta.dirname, "assets", "scripts");
/** It finds the path in JSDoc's `@import { Type } from "path"` and `import("path").Type`. */
const TYPE_IMPORT = /(?:@import\s[^"]*|\bimport\()"([^"]+)"/g;

/** Returns a file's index in the order of layers, or null if it has none. */
function layerIndex(file) {
  const [folderOrFile] = path.relative(SCRIPTS_FOLDER, file).split(path.sep);
  if (ENTRY_POINTS.includes(folderOrFile)) {
    return LAYERS.length;
  }
  return LAYERS.includes(folderOrFile) ? LAYERS.indexOf(folderOrFile) : null;
}

/** ESLint's own no-restricted-imports would miss `import()` and the types that JSDoc imports. */
const layerOrderRule = {
  meta: {
    messages: {
      unlisted: "This file is in no layer. Move it, or list its folder in eslint.config.mjs.",
      upward: '"{{source}}" is not in this layer or a lower one. See eslint.config.mjs.',
    },
  },
  create(context) {
    const ownIndex = layerIndex(context.filename);
    if (ownIndex === null) {
      return { Program: (node) => context.report({ node, messageId: "unlisted" }) };
    }

    function checkImport(source, location) {
      const index = layerIndex(path.resolve(path.dirname(context.filename), source));
      if (!source.startsWith(".") || index === null || index > ownIndex) {
        context.report({ loc: location, messageId: "upward", data: { source } });
      }
    }

    function checkStatement({ source }) {
      if (source) {
        checkImport(String(source.value), source.loc);
      }
    }

    function checkComments() {
      for (const comment of context.sourceCode.getAllComments()) {
        for (const [, source] of comment.value.matchAll(TYPE_IMPORT)) {
          checkImport(source, comment.loc);
        }
      }
    }

    return {
      ImportDeclaration: checkStatement,
      ImportExpression: checkStatement,
      ExportAllDeclaration: checkStatement,
      ExportNamedDeclaration: checkStatement,
      Program: checkComments,
    };
  },
};

/** Coordinates and radii keep their usual letters. */
const SHORT_NAMES = ["_", "id", "js", "r", "rx", "ry", "x", "y"];

const CRAMPED_ASSIGNMENTS = [
  {
    selector: ":not(ExpressionStatement, ForStatement) > AssignmentExpression",
    message: "Give an assignment a statement of its own.",
  },
  {
    selector: "VariableDeclarator[id.type=ArrayPattern][init.type=ArrayExpression]",
    message: "Declare one variable at a time.",
  },
  {
    selector: "AssignmentExpression[left.type=ArrayPattern][right.type=ArrayExpression]",
    message: "Assign one value at a time.",
  },
];
const MODULE_VARIABLE = {
  selector: ":matches(Program, ExportNamedDeclaration) > VariableDeclaration[kind=let]",
  message: "Keep a module's state in the named fields of an object.",
};

/** These forbid the tricks that save a line at the reader's cost. */
const PLAIN_CODE_RULES = {
  complexity: ["error", 12],
  curly: "error",
  eqeqeq: "error",
  "id-length": ["error", { min: 3, properties: "never", exceptions: SHORT_NAMES }],
  "max-depth": ["error", 3],
  "max-params": ["error", 4],
  "no-implicit-coercion": "error",
  "no-multi-assign": "error",
  "no-nested-ternary": "error",
  "no-param-reassign": "error",
  "no-plusplus": ["error", { allowForLoopAfterthoughts: true }],
  "no-return-assign": ["error", "always"],
  "no-sequences": ["error", { allowInParentheses: false }],
  "no-shadow": "error",
  "no-unused-expressions": "error",
  "no-var": "error",
  "no-void": "error",
  "one-var": ["error", "never"],
  "prefer-const": "error",
  "no-restricted-syntax": ["error", ...CRAMPED_ASSIGNMENTS, MODULE_VARIABLE],
};

export default [
  { ignores: [".venv", "dist"] },
  {
    files: ["**/*.{js,mjs}"],
    rules: { ...js.configs.recommended.rules, ...PLAIN_CODE_RULES },
  },
  ...oldBrowsers,
  {
    files: ["assets/scripts/**/*.{js,mjs}"],
    languageOptions: { globals: globals.browser },
    plugins: { beehive: { rules: { "layer-order": layerOrderRule } } },
    rules: { "beehive/layer-order": "error" },
  },
  {
    files: ["tests/scripts/**/*.mjs"],
    languageOptions: { globals: globals.nodeBuiltin },
    // A test file may have variables, which its `beforeEach` sets.
    rules: { "no-restricted-syntax": ["error", ...CRAMPED_ASSIGNMENTS] },
  },
];
