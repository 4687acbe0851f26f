// CommonJS, because only `require` loads on demand without a promise. The library takes 40 ms to set itself up.

/** @type {() => (text: string) => number} */
module.exports = () => require('string-width').default;
