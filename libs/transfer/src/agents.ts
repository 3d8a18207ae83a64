// Loaded on first use. A late import of undici itself would, once bundled, lack its named exports.
export { Agent, EnvHttpProxyAgent } from 'undici';
