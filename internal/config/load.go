package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v4"

	"github.com/rosterd/rosterd/roster/words"
)

// Load fills the flags that the command line left out from the environment, and
// then from the file. Settings for which the command has no flag are checked
// for their names only.
func (c *Config) Load(flags *pflag.FlagSet) error {
	var errs []error
	for _, name := range settingNames() {
		variable := "ROSTERD_" + strings.ToUpper(strings.ReplaceAll(name, "-", "_"))
		if f, value := flags.Lookup(name), os.Getenv(variable); f != nil && !f.Changed && value != "" && !overruled(flags, name) {
			if err := flags.Set(name, value); err != nil {
				errs = append(errs, fmt.Errorf("%s: %w", variable, err))
			}
		}
	}
	if c.File != "" {
		errs = append(errs, c.loadFile(flags))
	}
	return errors.Join(errs...)
}

// overruled reports whether a stronger source chose the other way to reach NATS.
func overruled(flags *pflag.FlagSet, name string) bool {
	return name == "nats-listen" && flags.Changed("nats-url") ||
		name == "nats-url" && flags.Changed("nats-listen")
}

func settingNames() (names []string) {
	all := pflag.NewFlagSet("", pflag.ContinueOnError)
	new(Config).ServeFlags(all)
	all.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return names
}

// pathSettings are relative to the file that names them.
var pathSettings = []string{"data", "nats-creds", "nats-ca", "nats-cert", "nats-key", "tls-cert", "tls-key", "smtp-ca", "smtp-password-file"}

func (c *Config) loadFile(flags *pflag.FlagSet) error {
	data, err := os.ReadFile(c.File)
	if err != nil {
		return fmt.Errorf("cannot read the configuration: %w; check --config", err)
	}
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil {
		return fmt.Errorf("%s is not valid YAML: %w", c.File, err)
	}
	if len(document.Content) == 0 || document.Content[0].Tag == "!!null" {
		return nil
	}
	top := document.Content[0]
	if top.Kind != yaml.MappingNode {
		return fmt.Errorf("%s, line %d: the file should hold lines of the form key: value", c.File, top.Line)
	}
	known := slices.DeleteFunc(settingNames(), func(name string) bool { return name == "config" })
	skipped := slices.DeleteFunc(slices.Clone(known), func(name string) bool {
		return flags.Lookup(name) != nil && !flags.Changed(name) && !overruled(flags, name)
	})
	var errs []error
	var seen []string
	for k := 0; k+1 < len(top.Content); k += 2 {
		key, value := top.Content[k], top.Content[k+1]
		name := strings.ReplaceAll(key.Value, "_", "-")
		var err error
		switch {
		case !slices.Contains(known, name):
			err = fmt.Errorf("is not a setting; %s", words.Suggest(name, known, "see rosterd serve --help"))
		case slices.Contains(seen, name):
			err = errors.New("appears twice; keep one")
		case !slices.Contains(skipped, name) && value.Tag != "!!null":
			err = c.setFromFile(flags.Lookup(name), value)
		}
		if seen = append(seen, name); err != nil {
			errs = append(errs, fmt.Errorf("%s, line %d: %q %w", c.File, key.Line, key.Value, err))
		}
	}
	return errors.Join(errs...)
}

func (c *Config) setFromFile(f *pflag.Flag, value *yaml.Node) error {
	if structured, ok := f.Value.(interface{ setNode(*yaml.Node) error }); ok {
		if err := structured.setNode(value); err != nil {
			return fmt.Errorf("has a mistake: %w", err)
		}
		for k := 0; f.Name == "wards" && k < len(c.Wards); k++ {
			c.Wards[k].Workbook = c.beside(c.Wards[k].Workbook)
		}
		return nil
	}
	text := value.Value
	switch {
	case value.Kind == yaml.SequenceNode && f.Value.Type() == "stringSlice":
		var items []string
		for _, item := range value.Content {
			items = append(items, item.Value)
		}
		text = strings.Join(items, ",")
	case value.Kind != yaml.ScalarNode:
		return errors.New("takes a single value; write it on the same line")
	case slices.Contains(pathSettings, f.Name):
		text = c.beside(text)
	}
	if err := f.Value.Set(text); err != nil {
		return fmt.Errorf("cannot be %q; write a value such as %s", text, f.DefValue)
	}
	return nil
}

// beside resolves a path against the configuration file's folder.
func (c *Config) beside(path string) string {
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(c.File), path)
}

// Names is a list that may also be written as one value.
type Names []string

// UnmarshalYAML implements yaml.Unmarshaler.
func (n *Names) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind == yaml.ScalarNode {
		*n = Names{node.Value}
		return nil
	}
	return node.Decode((*[]string)(n))
}

// A list is a setting that holds entries with keys. As a flag or a variable it
// is YAML or JSON.
type list[Entry any] struct{ entries *[]Entry }

func (list[Entry]) Type() string   { return "YAML" }
func (list[Entry]) String() string { return "" }

func (l list[Entry]) Set(text string) error {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil || len(document.Content) == 0 {
		return err
	}
	return l.setNode(document.Content[0])
}

func (l list[Entry]) setNode(node *yaml.Node) error {
	var keys []string
	for field := range reflect.TypeFor[Entry]().Fields() {
		if key := field.Tag.Get("yaml"); key != "-" {
			keys = append(keys, key)
		}
	}
	if node.Kind != yaml.SequenceNode {
		return errors.New(`it should be a list, with "- name:" at the start of each entry`)
	}
	var errs []error
	for _, entry := range node.Content {
		for k := 0; entry.Kind == yaml.MappingNode && k < len(entry.Content); k += 2 {
			key := entry.Content[k]
			if key.Value = strings.ReplaceAll(key.Value, "-", "_"); !slices.Contains(keys, key.Value) && key.Value != "<<" {
				errs = append(errs, fmt.Errorf("%q in line %d is not a key; %s", key.Value, key.Line, words.Suggest(key.Value, keys, "use "+words.List(keys, len(keys)))))
			}
		}
	}
	return errors.Join(append(errs, node.Decode(l.entries))...)
}
