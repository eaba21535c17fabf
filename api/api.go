// Package api holds the descriptions of rosterd's formats and interfaces, which
// the daemon serves under /api/v1.
package api

import "embed"

// Files has problem.schema.json, result.schema.json, event.schema.json,
// openapi.json and asyncapi.yaml.
//
//go:embed *.json *.yaml
var Files embed.FS
