openapi: 3.1.0
info:
  title: Orrery
  version: '1'
  license: {name: Apache-2.0, identifier: Apache-2.0}
  description: >-
    A streaming server for things that move. On a server that has tokens, each operation's x-needs says what it asks of
    one: nothing, any token, or a scope. The scope is on the dataset in the path, or on all datasets if there is none.
    With an Accept header of application/x-protobuf, the answers that list that type are the messages of query.proto.
servers:
  - url: http://localhost:7400
security: [bearer: [], {}]
paths:
  /healthz:
    get:
      operationId: health
      summary: Whether the process answers
      x-needs: nothing
      security: []
      responses:
        '200': {$ref: '#/components/responses/Status'}
        default: {$ref: '#/components/responses/Problem'}
  /readyz:
    get:
      operationId: readiness
      summary: Whether the server has recovered its data and can take writes
      description: >-
        A 503 gives its reason only to a token that may read all datasets, or if there are no tokens. Anybody is told
        that the token file cannot be read.
      x-needs: nothing
      security: [bearer: [], {}]
      responses:
        '200': {$ref: '#/components/responses/Status'}
        default: {$ref: '#/components/responses/Problem'}
  /metrics:
    get:
      operationId: metrics
      summary: Metrics for Prometheus
      x-needs: read
      responses:
        '200': {description: The text format, content: {text/plain: {}}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/openapi.yaml:
    get:
      operationId: description
      summary: This description
      x-needs: any token
      responses:
        '200': {description: OpenAPI 3.1, content: {application/yaml: {}}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/feeds:
    get:
      operationId: listFeeds
      summary: How the live feeds of the datasets that the token may read are doing
      x-needs: any token
      responses:
        '200':
          description: The feeds
          content:
            application/json:
              schema:
                type: object
                required: [feeds]
                properties:
                  feeds: {type: array, items: {$ref: '#/components/schemas/Feed'}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/backup:
    get:
      operationId: backUp
      summary: The data directory as of one instant
      x-needs: admin
      responses:
        '200': {description: A zip file, content: {application/zip: {}}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/datasets:
    get:
      operationId: listDatasets
      summary: The datasets that the token may read
      x-needs: any token
      responses:
        '200':
          description: Their names, in order
          content:
            application/json:
              schema:
                type: object
                required: [datasets]
                properties:
                  datasets:
                    type: array
                    items: {type: object, required: [name], properties: {name: {type: string}}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{name}:
    parameters: [$ref: '#/components/parameters/name']
    get:
      operationId: describeDataset
      summary: A dataset's size, span and settings
      x-needs: read
      responses:
        '200': {$ref: '#/components/responses/Dataset'}
        default: {$ref: '#/components/responses/Problem'}
    put:
      operationId: configureDataset
      summary: Sets all of a dataset's settings, and creates it if need be
      x-needs: admin
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                retentionSeconds: {type: [number, 'null'], minimum: 1, description: Null keeps everything}
      responses:
        '200': {$ref: '#/components/responses/Dataset'}
        default: {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteDataset
      summary: Removes a dataset and all its data
      x-needs: admin
      responses:
        '204': {description: It is gone}
        default: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{name}/ingest:
    parameters: [$ref: '#/components/parameters/name']
    post:
      operationId: ingest
      summary: Imports a file, whole or not at all, and creates the dataset if need be
      description: The options are explained in docs/sources.md. A column is named, or numbered from 1.
      x-needs: write
      parameters:
        - {name: format, in: query, schema: {type: string, enum: [czml, csv, tsv, jsonl, gpx, nmea, ais, sbs, oem]}}
        - {name: strict, in: query, schema: {type: boolean, default: false}}
        - {name: entity, in: query, schema: {type: string}}
        - {name: encoding, in: query, schema: {type: string}}
        - {name: header, in: query, schema: {type: string}}
        - {name: idColumn, in: query, schema: {type: string}}
        - {name: nameColumn, in: query, schema: {type: string}}
        - {name: timeColumn, in: query, schema: {type: string}}
        - {name: dateColumn, in: query, schema: {type: string}}
        - {name: longitudeColumn, in: query, schema: {type: string}}
        - {name: latitudeColumn, in: query, schema: {type: string}}
        - {name: heightColumn, in: query, schema: {type: string}}
        - {name: positionColumn, in: query, schema: {type: string}}
        - {name: positionOrder, in: query, schema: {type: string, enum: [latlon, lonlat]}}
        - {name: altitudeUnit, in: query, schema: {type: string, enum: [m, ft, km, cm, mm]}}
        - {name: angleUnit, in: query, schema: {type: string, enum: [deg, rad, e7, semicircles]}}
        - {name: frame, in: query, schema: {type: string, enum: [fixed, inertial]}}
        - {name: dateOrder, in: query, schema: {type: string, enum: [dmy, mdy]}}
        - {name: timeZone, in: query, schema: {type: string}}
        - {name: date, in: query, schema: {type: string, format: date}}
        - {name: epoch, in: query, schema: {type: string}}
        - {name: timeUnit, in: query, schema: {type: string, enum: [s, ms, us, ns, d]}}
        - name: interpolationAlgorithm
          in: query
          schema: {type: string, enum: [LINEAR, LAGRANGE, HERMITE, MONOTONE, GEODESIC]}
        - {name: interpolationDegree, in: query, schema: {type: integer, minimum: 0}}
        - {name: forwardExtrapolationType, in: query, schema: {type: string, enum: [NONE, HOLD, EXTRAPOLATE]}}
        - {name: forwardExtrapolationDuration, in: query, schema: {type: number, minimum: 0}}
        - {name: backwardExtrapolationType, in: query, schema: {type: string, enum: [NONE, HOLD, EXTRAPOLATE]}}
        - {name: backwardExtrapolationDuration, in: query, schema: {type: number, minimum: 0}}
        - {name: maximumGap, in: query, schema: {type: number, minimum: 0}}
        - {name: staleDuration, in: query, schema: {type: number, minimum: 0}}
      requestBody:
        required: true
        description: The file, gzipped or not. Its format is recognised from its content.
        content: {application/octet-stream: {}}
      responses:
        '200':
          description: What the file held
          content:
            application/x-protobuf: {}
            application/json:
              schema:
                type: object
                required: [entities, samples, skipped, warnings]
                properties:
                  entities: {type: integer}
                  samples: {type: integer}
                  skipped: {type: integer}
                  warnings: {type: array, items: {type: string}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{name}/state:
    parameters: [$ref: '#/components/parameters/name']
    get:
      operationId: state
      summary: Every entity's state at one time
      x-needs: read
      parameters:
        - {name: time, in: query, description: 'ISO 8601; now, if left out', schema: {type: string}}
        - {name: id, in: query, description: Only these entities, schema: {type: array, items: {type: string}}}
        - {name: region, in: query, description: 'West,south,east,north in degrees', schema: {type: string}}
      responses:
        '200':
          description: The entities that have anything at that time, in order of id
          content:
            application/x-protobuf: {}
            application/json:
              schema:
                type: object
                required: [time, entities]
                properties:
                  time: {type: string}
                  entities: {type: array, items: {$ref: '#/components/schemas/EntityState'}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{name}/entities:
    parameters: [$ref: '#/components/parameters/name']
    get:
      operationId: listEntities
      summary: A page of entities, in order of id
      x-needs: read
      parameters:
        - {name: after, in: query, description: The last page's next, schema: {type: string}}
        - $ref: '#/components/parameters/limit'
      responses:
        '200':
          description: The page
          content:
            application/x-protobuf: {}
            application/json:
              schema:
                type: object
                required: [entities, next]
                properties:
                  entities:
                    type: array
                    items:
                      type: object
                      required: [id, span]
                      properties: {id: {type: string}, span: {type: [string, 'null']}}
                  next: {type: [string, 'null']}
        default: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{name}/samples:
    parameters: [$ref: '#/components/parameters/name']
    get:
      operationId: listSamples
      summary: A page of one property's samples, as stored
      x-needs: read
      parameters:
        - {name: id, in: query, required: true, schema: {type: string}}
        - {name: property, in: query, description: A CZML path, schema: {type: string, default: position}}
        - {name: from, in: query, description: "ISO 8601, or the last page's next", schema: {type: string}}
        - {name: to, in: query, description: ISO 8601, schema: {type: string}}
        - $ref: '#/components/parameters/limit'
      responses:
        '200':
          description: The page
          content:
            application/x-protobuf: {}
            application/json:
              schema:
                type: object
                required: [samples, next]
                properties:
                  samples:
                    type: array
                    items:
                      type: object
                      required: [time, value]
                      properties:
                        time: {type: string}
                        value: {description: 'A position is x, y and z in its own frame'}
                        velocity: {type: array, items: {type: number}, description: 'Of a position, if it was given'}
                        referenceFrame: {type: string, enum: [INERTIAL], description: Left out if Earth-fixed}
                  next: {type: [string, 'null']}
        default: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{name}/export:
    parameters: [$ref: '#/components/parameters/name']
    get:
      operationId: export
      summary: All of a dataset's data
      x-needs: read
      parameters:
        - {name: format, in: query, schema: {type: string, enum: [czml, csv], default: czml}}
      responses:
        '200': {description: CZML or CSV, content: {application/json: {}, text/csv: {}}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{name}/czml:
    parameters: [$ref: '#/components/parameters/name']
    get:
      operationId: czmlEvents
      summary: The history and then each change, as CZML in server-sent events
      x-needs: read
      security: [bearer: [], link: [], {}]
      responses:
        '200': {description: One packet in each event, content: {text/event-stream: {}}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{name}/stream:
    parameters: [$ref: '#/components/parameters/name']
    get:
      operationId: stream
      summary: The websocket, with the subprotocol orrery.v1
      description: >-
        Its messages are in docs/protocol.md. To publish needs write scope. A browser may offer its token as a second
        subprotocol, orrery.token.TOKEN.
      x-needs: read
      security: [bearer: [], link: [], {}]
      responses:
        '101': {description: The connection is now a websocket}
        default: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{name}/assets:
    parameters: [$ref: '#/components/parameters/name']
    get:
      operationId: listAssets
      summary: The paths of a dataset's images and models
      x-needs: read
      responses:
        '200':
          description: The paths, escaped as in a URL
          content:
            application/json:
              schema:
                type: object
                required: [assets]
                properties:
                  assets: {type: array, items: {type: string}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{name}/assets/{path}:
    parameters:
      - $ref: '#/components/parameters/name'
      - {name: path, in: path, required: true, description: It may have slashes, schema: {type: string}}
    get:
      operationId: getAsset
      summary: An image or a model
      x-needs: read
      security: [bearer: [], link: [], {}]
      responses:
        '200':
          description: Its type follows its extension
          content:
            image/png: {}
            image/jpeg: {}
            image/gif: {}
            model/gltf-binary: {}
            model/gltf+json: {}
            application/octet-stream: {}
        default: {$ref: '#/components/responses/Problem'}
    put:
      operationId: putAsset
      summary: Stores an image or a model
      x-needs: write
      requestBody: {required: true, content: {application/octet-stream: {}}}
      responses:
        '204': {description: It is stored}
        default: {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteAsset
      summary: Removes an image or a model
      x-needs: write
      responses:
        '204': {description: It is gone}
        default: {$ref: '#/components/responses/Problem'}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: A token from orrery token create}
    link: {type: apiKey, in: query, name: access_token, description: For what a browser fetches with no headers}
  parameters:
    name:
      name: name
      in: path
      required: true
      schema: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9._-]{0,127}$'}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100000, default: 1000}}
  responses:
    Problem:
      description: >-
        A refusal; nothing has been applied. 400 is bad input, 401 no valid token, 403 too little scope or a foreign page,
        408 a trickle, 413 a limit, and 421 a dataset that another node holds. After 429, 503 and 507, try again.
      content:
        application/problem+json:
          schema:
            type: object
            required: [title, status, detail]
            properties:
              title: {type: string}
              status: {type: integer}
              detail: {type: string, description: 'The cause, the place and the remedy'}
    Status:
      description: All is well
      content:
        application/json:
          schema: {type: object, required: [status], properties: {status: {type: string}}}
    Dataset:
      description: The dataset
      content:
        application/x-protobuf: {}
        application/json:
          schema:
            type: object
            required: [name, entities, span, retentionSeconds, document]
            properties:
              name: {type: string}
              entities: {type: integer}
              span: {type: [string, 'null'], description: An ISO 8601 interval}
              retentionSeconds: {type: [number, 'null']}
              document: {type: object, description: CZML's document packet}
  schemas:
    EntityState:
      type: object
      required: [id, position, cartographic, orientation, quality, values]
      properties:
        id: {type: string}
        position: {type: [array, 'null'], items: {type: number}, description: Earth-fixed metres}
        cartographic: {type: [array, 'null'], items: {type: number}, description: Degrees and metres on WGS84}
        orientation: {type: [array, 'null'], items: {type: number}, description: 'A quaternion as x, y, z, w'}
        quality: {type: [string, 'null'], enum: [measured, interpolated, extrapolated, held, null]}
        values: {type: object, description: 'What was set, by CZML path'}
    Feed:
      type: object
      required: [dataset, source, state]
      properties:
        dataset: {type: string}
        source: {type: string}
        state: {type: string, enum: [connecting, connected, waiting, listening]}
        connections: {type: integer}
        connects: {type: integer}
        lines: {type: integer}
        samples: {type: integer}
        skipped: {type: integer}
        tooFarAhead: {type: integer}
        noPosition: {type: integer}
        droppedDatagrams: {type: integer}
        refusedBatches: {type: integer}
        lastLine: {type: [string, 'null']}
        problem: {type: [string, 'null']}
        warnings: {type: array, items: {type: string}}
