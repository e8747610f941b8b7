// The library builds its tables as it loads, so this file is imported on first use. It must import
// nothing of ours: the bundler would make that lazy too, and the Worker larger and slower to start.
export { Unzip, UnzipInflate, unzipSync } from "fflate/browser";
