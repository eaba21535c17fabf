package daemontest

import (
	"bytes"
	"io/fs"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/rosterd/rosterd/api"
	"github.com/rosterd/rosterd/internal/store/storetest"
)

// compiler is shared, since it remembers what it has compiled. compiling guards it.
var (
	compiler  = sync.OnceValue(newCompiler)
	compiling sync.Mutex
)

func newCompiler() *jsonschema.Compiler {
	c := jsonschema.NewCompiler()
	c.AssertFormat()
	for _, name := range storetest.Must(fs.Glob(api.Files, "*.json")) {
		document := storetest.Must(jsonschema.UnmarshalJSON(bytes.NewReader(storetest.Must(api.Files.ReadFile(name)))))
		closeObjects(document)
		c.AddResource("file:///api/"+name, document)
	}
	return c
}

// Conforms fails the test unless JSON matches a schema of package api, such as
// "event.schema.json", and has no key that the schema does not describe.
func Conforms(t testing.TB, schema string, data []byte) {
	t.Helper()
	compiling.Lock()
	defer compiling.Unlock()
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	if err == nil {
		err = compiler().MustCompile("file:///api/" + schema).Validate(value)
	}
	if err != nil {
		t.Errorf("%.300s does not match %s: %v", data, schema, err)
	}
}

func closeObjects(node any) {
	if object, ok := node.(map[string]any); ok {
		if object["type"] == "object" && object["properties"] != nil {
			object["additionalProperties"] = false
		}
		for _, child := range object {
			closeObjects(child)
		}
	}
}
