package launchertest

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"marc2dspace/dspace"
)

// script runs the stand-in's own commands, which Main lists.
func (s *standIn) script() (err error) {
	words := append(slices.Clone(s.args), "", "", "", "", "")
	switch words[0] {
	case "version":
		s.Version, err = dspace.ParseVersion(words[1])
	case "refuse":
		s.Refused = words[1]
	case "fault":
		s.Fault = Fault{Kind: Kind(words[1]), Command: words[2], KillCaller: words[4] == "kill-caller"}
		if !slices.Contains(append(Kinds(), Orphan), s.Fault.Kind) {
			return exception("no fault is called %q", words[1])
		}
		if words[3] != "" {
			s.Fault.Skip, err = strconv.Atoi(words[3])
		}
	case "drop-classpath":
		s.NoBridge = true
	case "curator":
		if err = s.curate(words[1], words[2:]); err == nil {
			err = save(s.dir, databaseFile, s.db)
		}
	case "list":
		s.list()
	default:
		return exception("the stand-in has no command %q", words[0])
	}
	return errors.Join(err, save(s.dir, controlFile, s.control))
}

func (s *standIn) list() {
	for _, item := range s.db.Items {
		state := "archived"
		if item.Withdrawn {
			state = "withdrawn"
		}
		fmt.Println(item.Handle, state, item.UUID)
		for _, v := range item.Values {
			fmt.Println(item.Handle, heading(v), v.Text)
		}
		for _, file := range item.Files {
			fmt.Println(item.Handle, file.Bundle, file.Name)
		}
	}
}
