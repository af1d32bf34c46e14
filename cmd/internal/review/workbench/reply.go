package workbench

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/sheet"
)

// maxRequest leaves room for a draft that holds the largest list.
const maxRequest = sheet.MaxSize

// A refusal is a request that cannot be met. The page words it by its code.
type refusal struct {
	status int
	Code   string  `json:"code"`
	Detail string  `json:"detail,omitempty"`
	Faults []fault `json:"faults,omitempty"`
}

func (r *refusal) Error() string { return r.Code + ": " + r.Detail }

func badRequest(detail string) error {
	return &refusal{status: http.StatusBadRequest, Code: "bad-request", Detail: detail}
}

// A fault is something wrong in a cell or a setting.
type fault struct {
	File    string  `json:"file"`
	Row     int     `json:"row,omitempty"`
	Column  string  `json:"column,omitempty"`
	Setting string  `json:"setting,omitempty"`
	Message dc.Text `json:"message"`
}

func inBoth(say func(dc.Language) string) dc.Text {
	return dc.Text{ES: say(dc.Spanish), EN: say(dc.English)}
}

func refusalFor(err error) *refusal {
	if r, ok := errors.AsType[*refusal](err); ok {
		return r
	}
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return &refusal{status: http.StatusRequestEntityTooLarge, Code: "too-large", Detail: strconv.FormatInt(large.Limit>>20, 10)}
	}
	if _, ok := errors.AsType[*problem.Error](err); !ok {
		return &refusal{status: http.StatusInternalServerError, Code: "failed", Detail: err.Error()}
	}
	r := &refusal{status: http.StatusUnprocessableEntity, Code: "faults"}
	var settingAt map[problem.Place]string
	if located, ok := errors.AsType[*trialError](err); ok {
		settingAt = located.settingAt
	}
	for _, e := range problem.Of(err) {
		r.Faults = append(r.Faults, fault{e.File, e.Row, e.Column, settingAt[e.Place], inBoth(e.Message)})
	}
	return r
}

// handle reports the error of a function that has written nothing yet.
func handle(serve func(http.ResponseWriter, *http.Request) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := serve(w, r); err != nil {
			refused := refusalFor(err)
			reply(w, refused.status, refused)
		}
	})
}

// answer serves a function from a question in JSON to its answer in JSON.
func answer[Q, A any](ask func(context.Context, Q) (A, error)) http.Handler {
	return handle(func(w http.ResponseWriter, r *http.Request) error {
		question, err := decode[Q](w, r)
		if err != nil {
			return err
		}
		result, err := ask(r.Context(), question)
		if err == nil {
			reply(w, http.StatusOK, result)
		}
		return err
	})
}

func decode[Q any](w http.ResponseWriter, r *http.Request) (question Q, err error) {
	err = json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequest)).Decode(&question)
	if _, large := errors.AsType[*http.MaxBytesError](err); err != nil && !large {
		err = badRequest(err.Error())
	}
	return question, err
}

func reply[A any](w http.ResponseWriter, status int, body A) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // it fails only if the page has stopped listening
}
