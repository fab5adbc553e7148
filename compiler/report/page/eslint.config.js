import js from "@eslint/js";

// tsc knows which names each file has.
export default [js.configs.recommended, { rules: { "no-undef": "off", eqeqeq: "error" } }];
