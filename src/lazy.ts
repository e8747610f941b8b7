/** Loads once. It keeps the result and not the promise: a request must not wait on work that another one started. */
export function lazy<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let loaded: Module | undefined;

  return async () => {
    loaded ??= await load();

    return loaded;
  };
}
