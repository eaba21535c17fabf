asyncapi: 3.0.0
info:
  title: rosterd
  version: "1"
  description: The NATS subjects of rosterd. Operations are from the daemon's side.
defaultContentType: application/json
servers:
  embedded:
    host: 127.0.0.1:4222
    protocol: nats

channels:
  request:
    address: roster.request.{ward}
    description: The work queue, in the JetStream stream ROSTER_REQUESTS. Publish with an acknowledgement.
    parameters:
      ward: {$ref: "#/components/parameters/ward"}
    messages: &inputs
      problem: {$ref: "#/components/messages/problem"}
      workbook: {$ref: "#/components/messages/workbook"}
      object: {$ref: "#/components/messages/object"}
  solve:
    address: roster.solve
    description: Request and reply. It uses no ward's history, and publishes nothing.
    messages: *inputs
  answer:
    address: null
    messages:
      result:
        payload: {$ref: result.schema.json}
      large:
        summary: The result does not fit a message. It stays in roster-outputs for a day.
        payload:
          type: object
          required: [status, object]
          properties:
            status: {type: string}
            object: {type: string}
      refusal:
        summary: Also marked by the headers Nats-Service-Error and Nats-Service-Error-Code.
        payload:
          type: object
          required: [status, errors]
          properties:
            status: {const: rejected}
            errors: {type: array, items: {$ref: "event.schema.json#/$defs/mistake"}}
  event:
    address: roster.event.{ward}.{outcome}
    description: The JetStream stream ROSTER_EVENTS. Every accepted request ends in one event, and an approval, a restored revision or a withdrawal adds one.
    parameters:
      ward: {$ref: "#/components/parameters/ward"}
      outcome:
        enum: [published, review, rejected, withdrawn]
    messages:
      event:
        contentType: application/cloudevents+json
        payload: {$ref: event.schema.json}
  notice:
    address: roster.event.{ward}.{kind}
    description: >-
      Also in ROSTER_EVENTS: one for each thing that a doctor does, and for each answer to it. Its data has only the ward and an id.
      A swap that is agreed or approved also has the event of its revision. An offer that lapses has none.
    parameters:
      ward: {$ref: "#/components/parameters/ward"}
      kind:
        enum:
          - wishes-changed
          - leave-asked
          - leave-approved
          - leave-declined
          - leave-withdrawn
          - swap-offered
          - swap-agreed
          - swap-approved
          - swap-declined
          - swap-withdrawn
    messages:
      notice:
        contentType: application/cloudevents+json
        payload: {$ref: event.schema.json}

operations:
  takeRequest:
    action: receive
    channel: {$ref: "#/channels/request"}
  solve:
    action: receive
    channel: {$ref: "#/channels/solve"}
    reply:
      channel: {$ref: "#/channels/answer"}
  announce:
    action: send
    channel: {$ref: "#/channels/event"}
  notify:
    action: send
    channel: {$ref: "#/channels/notice"}

components:
  parameters:
    ward:
      description: Up to 64 letters, digits, - and _.
  schemas:
    headers:
      type: object
      properties:
        Nats-Msg-Id: {type: string, description: The request id.}
        Rosterd-Period: {type: string, description: "Replaces a workbook's period, as 2027-04."}
        Rosterd-Rules: {type: string, description: "Packs of working-time rules to add, with commas between them. Re-plans keep them until one says none."}
        Rosterd-Effort: {type: string, description: "How long to keep improving, as 60s. The daemon's time-limit bounds it."}
        Rosterd-Requested-By: {type: string, description: "Who asks, percent-encoded. It is recorded as given."}
  messages:
    problem:
      headers: {$ref: "#/components/schemas/headers"}
      payload: {$ref: problem.schema.json}
    workbook:
      contentType: application/vnd.openxmlformats-officedocument.spreadsheetml.sheet
      headers: {$ref: "#/components/schemas/headers"}
      payload: {type: string, format: binary}
    object:
      summary: A problem or a workbook in the object store roster-inputs.
      headers: {$ref: "#/components/schemas/headers"}
      payload:
        type: object
        required: [object]
        additionalProperties: false
        properties:
          object: {type: string}
