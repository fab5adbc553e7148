import js from "@eslint/js";

// The type checker finds undefined names, since it knows the globals of the browser and of Node.
export default [js.configs.recommended, { rules: { "no-undef": "off", eqeqeq: "error" } }];
