declare module 'unbzip2-stream/lib/bzip2.js' {
  /** The next `count` bits; null skips to the next whole byte. */
  type ReadBits = (count: number | null) => number;

  const bzip2: {
    /** Reads a stream's header and returns its block size, in units of 100,000 bytes. */
    header(bits: ReadBits): number;
    /** Unpacks one block and returns the checksum so far, or null at the end of the stream. */
    decompress(
      bits: ReadBits,
      write: (byte: number) => void,
      work: Int32Array,
      workLength: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
