export default { test: { include: ["under_vitest.mjs"] } };
