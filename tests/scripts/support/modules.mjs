// Imports the page's scripts afresh, as a reload does, so that no test sees another's module state.
import { randomUUID } from "node:crypto";
import { registerHooks } from "node:module";

const SCRIPTS = new URL("../../../assets/scripts/", import.meta.url).href;

// Node keeps one instance of a module for each URL. So a script's query is passed on to all that it
// imports, and a new query gives new instances of them all.
registerHooks({
  resolve(specifier, context, nextResolve) {
    const isFromScript = context.parentURL?.startsWith(SCRIPTS);
    const query = isFromScript ? new URL(context.parentURL).search : "";
    return nextResolve(specifier + query, context);
  },
});

/** Returns the exports of new instances of some scripts, which share the modules they import. */
export async function importFresh(...paths) {
  const query = `?load=${randomUUID()}`;
  const modules = await Promise.all(paths.map((path) => import(SCRIPTS + path + query)));
  return Object.assign({}, ...modules);
}
