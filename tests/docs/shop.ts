/** Stands in for `https://shop.example/v1`, the API that the docs' examples call. */
export function shop(): (request: Request) => Response {
  return () => new Response(null, { status: 404 });
}
