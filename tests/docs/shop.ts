/** Stands in for `https://shop.example/v1`, the API that the docs' examples call. */
export function shop(): (request: Request) => Promise<Response> {
  const orders = [{ id: "7", item: "Tea" }, { id: "8", item: "Milk" }, { id: "9", item: "Bread" }];

  return async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    const order = orders.find(({ id }) => pathname === `/v1/orders/${id}`);
    switch (`${request.method} ${order ? "one" : pathname}`) {
      case "GET one":
        return Response.json(order);
      case "GET /v1/orders": {
        const page = Number(searchParams.get("page") ?? 1);
        const headers = new Headers();
        if (page * 2 < orders.length) {
          headers.set("link", `</v1/orders?page=${page + 1}>; rel="next"`);
        }
        return Response.json(orders.slice(page * 2 - 2, page * 2), { headers });
      }
      case "POST /v1/orders": {
        const { item } = await request.json();
        if (!item) return Response.json({ item: "Name an item" }, { status: 422 });
        orders.push({ id: `${orders.length + 7}`, item });
        return Response.json(orders.at(-1), { status: 201 });
      }
      case "POST /v1/photos":
        return new Response(null, {
          status: (await request.formData()).get("photo") instanceof File ? 204 : 400,
        });
      default:
        return Response.json({ message: "No such order" }, { status: 404 });
    }
  };
}
