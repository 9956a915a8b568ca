# Needs each kind of rule for one operation.
openapi: 3.1.0
info: { title: Styles, version: "1" }
paths:
  /simple/{id}/{ids}:
    get:
      parameters:
        - { name: id, in: path, required: true, schema: { type: string } }
        - {
            name: ids,
            in: path,
            required: true,
            schema: &list { type: array, items: { type: string } },
          }
        - { name: page, in: query, schema: { type: integer } }
        - { name: tags, in: query, schema: *list }
        - { name: more, in: query, schema: *list }
        - name: point
          in: query
          schema: &point { type: object, properties: { x: { type: integer }, y: { type: string } } }
      responses:
        "200": &json { description: JSON, content: { application/json: { schema: *point } } }
        "404": *json
        4XX: { description: Text, content: { text/plain: { schema: { type: string } } } }
  /styled/{label}/{matrix}/{file}:
    get:
      parameters:
        - { name: label, in: path, required: true, style: label, explode: true, schema: *list }
        - { name: matrix, in: path, required: true, style: matrix, schema: *point }
        - { name: file, in: path, required: true, x-multi-segment: true, schema: { type: string } }
        - { name: commas, in: query, explode: false, schema: *list }
        - { name: pipes, in: query, style: pipeDelimited, schema: *list }
        - { name: spaces, in: query, style: spaceDelimited, schema: *list }
        - { name: deep, in: query, style: deepObject, schema: *point }
        - { name: to, in: query, allowReserved: true, schema: { type: string } }
        - { name: where, in: query, content: { application/json: { schema: *point } } }
        - { name: X-Point, in: header, explode: true, schema: *point }
        - { name: X-Ids, in: header, schema: *list }
        - { name: session, in: cookie, schema: { type: string } }
      responses:
        "200": { description: Text, content: { text/csv: { schema: { type: string } } } }
  /json:
    post:
      requestBody: { required: true, content: { application/json: { schema: *point } } }
      responses: { "201": *json, "202": { description: Nothing } }
    patch:
      requestBody: { required: true, content: { application/merge-patch+json: { schema: *point } } }
      responses: { "200": *json }
  /form:
    post:
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema: {
              type: object,
              properties: { name: { type: string }, ids: *list, at: *point, deep: *point },
            }
            encoding: { ids: { explode: false }, deep: { style: deepObject, explode: true } }
      responses: { "200": *json }
  /multipart:
    post:
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties: {
                ids: *list,
                at: *point,
                photo: &binary { type: string, format: binary },
              }
            encoding: { photo: { contentType: image/png } }
      responses: { "200": *json }
  /raw:
    put:
      requestBody: { required: true, content: { application/octet-stream: { schema: *binary } } }
      responses:
        "200": { description: Bytes, content: { image/png: { schema: *binary } } }
    post:
      requestBody: { required: true, content: { text/plain: { schema: { type: string } } } }
      responses: { "204": { description: Nothing } }
