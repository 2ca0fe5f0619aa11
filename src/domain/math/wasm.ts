const PAGE_BYTES = 1 << 16;

export interface WasmKernel {
  readonly memory: WebAssembly.Memory;
}

/** Gives the function that makes instances of a kernel, each with its own memory. It compiles when first called. */
export function kernelMaker<K extends WasmKernel>(code: BufferSource): (imports?: WebAssembly.Imports) => K {
  let compiled: WebAssembly.Module | undefined;
  return (imports) =>
    new WebAssembly.Instance((compiled ??= new WebAssembly.Module(code)), imports).exports as unknown as K;
}

/** The kernel's memory, of at least that many bytes. Growing it empties the views of its earlier buffer. */
export function memoryOf({ memory }: WasmKernel, bytes: number): ArrayBuffer {
  if (bytes > memory.buffer.byteLength) memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES));
  return memory.buffer;
}
