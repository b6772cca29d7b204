/** @type {import("next").NextConfig} */
export default {
  poweredByHeader: false,
  // `npm run typecheck` checks the whole project once; a second pass here would double the build.
  typescript: { ignoreBuildErrors: true },
  // Optimising would write a cache into the installed package, which may be read-only.
  images: { unoptimized: true },
  turbopack: { root: import.meta.dirname },
  outputFileTracingRoot: import.meta.dirname,
  experimental: {
    turbopackFileSystemCacheForBuild: true,
    turbopackSourceMaps: false,
    optimizePackageImports: ["radix-ui"],
    // Every page is rendered on request, so more workers would have nothing to do.
    cpus: 1,
  },
};
