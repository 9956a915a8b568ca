# Swagger 2.0, whose comma lists, forms and XML become the defaults of its rules.
swagger: "2.0"
info: { title: Majority, version: "1" }
consumes: [application/x-www-form-urlencoded]
produces: [application/xml]
paths:
  /search:
    get:
      parameters:
        - { name: ids, in: query, type: array, items: { type: integer }, collectionFormat: csv }
        - { name: tags, in: query, type: array, items: { type: string }, collectionFormat: csv }
        - { name: each, in: query, type: array, items: { type: string }, collectionFormat: multi }
      responses: &xml { "200": { description: XML, schema: { type: string } } }
    post:
      parameters:
        - { name: text, in: formData, type: string, required: true }
      responses: *xml
