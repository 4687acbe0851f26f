// CommonJS, because only `require` loads on demand without a promise.

/** @type {() => typeof import('@eslint-community/regexpp')} */
module.exports = () => require('@eslint-community/regexpp');
