import js from "@eslint/js";

export default [
  js.configs.recommended,
  { languageOptions: { sourceType: "commonjs", globals: { console: "readonly" } } },
];
