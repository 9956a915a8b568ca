import type { NextConfig } from "next";

// The app sits inside another project, whose lock files Next.js would take for its own.
const config: NextConfig = { turbopack: { root: import.meta.dirname } };
export default config;
