/**
 * The variables that make Electron's installer use the user's proxy, or else npm's. It ignores even
 * HTTPS_PROXY unless it is told not to.
 */
export function proxyVariables(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const use = { ELECTRON_GET_USE_PROXY: '1' };
  if (env.https_proxy || env.HTTPS_PROXY || env.http_proxy || env.HTTP_PROXY) return use;
  const proxy = env.npm_config_https_proxy || env.npm_config_proxy;
  if (!proxy) return {};
  const direct = env.no_proxy || env.NO_PROXY || env.npm_config_noproxy;
  return { ...use, https_proxy: proxy, no_proxy: direct };
}
