// A page's scripts share one scope. Each names what it takes from the others (global) and what it gives them (exported).
import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["bin/", "build/", "out/"] },
  js.configs.recommended,
  { files: ["**/Assets/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
];
