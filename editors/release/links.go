package main

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
)

var (
	// codeOrLink matches code as well, so that what looks like a link inside it is passed over.
	codeOrLink = regexp.MustCompile("(?s:```.*?```)|`[^`]*`|" + `!?\[((?:` + "`[^`]*`" + `|[^\]\[])*)\]\(([^)\s]+)\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInSlug  = regexp.MustCompile(`[^\pL\pN _-]`)
)

// replaceLinks gives each link of a Markdown page to replace, whole and in parts.
func replaceLinks(page []byte, replace func(link, text, target string) string) []byte {
	return []byte(codeOrLink.ReplaceAllStringFunc(string(page), func(match string) string {
		if match[0] == '`' {
			return match
		}
		parts := codeOrLink.FindStringSubmatch(match)
		return replace(match, parts[1], parts[2])
	}))
}

// relink makes every link of the pages work among the files. A link to source
// that is not shipped becomes its text, and a link to nothing is an error.
func relink(files tree, repository fs.FS) error {
	var faults []error
	for _, page := range files.names() {
		if path.Ext(page) != ".md" {
			continue
		}
		files[page] = replaceLinks(files[page], func(link, text, target string) string {
			if strings.Contains(target, "://") {
				return link
			}
			file, anchor, _ := strings.Cut(target, "#")
			name := page
			if file != "" {
				name = path.Join(path.Dir(page), file)
			}
			content, isShipped := files[name]
			if isShipped && (anchor == "" || slices.Contains(anchors(content), anchor)) {
				return link
			}
			if _, err := fs.Stat(repository, name); isShipped || err != nil {
				faults = append(faults, fmt.Errorf("%s: the link to %s leads nowhere", page, target))
			}
			return text
		})
	}
	return errors.Join(faults...)
}

// anchors names a page's headings as GitHub does.
func anchors(page []byte) []string {
	var names []string
	for _, match := range heading.FindAllSubmatch(page, -1) {
		slug := notInSlug.ReplaceAllString(strings.ToLower(string(match[1])), "")
		names = append(names, strings.ReplaceAll(slug, " ", "-"))
	}
	return names
}
