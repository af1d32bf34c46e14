package mapping

import (
	"strconv"
	"testing"
)

func TestAMemoGivesUpOnlyOnTextsThatDoNotRecur(t *testing.T) {
	for repeats, wantUseless := range map[int]bool{1: true, 3: false} {
		m, asked := &Mapper{glossary: glossary{memos: make([]memo, 1)}}, 0
		shout := &remembered{f: func(s string) string { asked++; return s + "!" }}
		for i := range maxEntries * repeats {
			v := value{text: strconv.Itoa(i / repeats)}
			if got := shout.rewrite(m, &v); got != v.text+"!" {
				t.Fatalf("%s gave %s", v.text, got)
			}
		}
		if useless := m.memos[0].useless; useless != wantUseless || len(m.entries) > maxEntries || asked != maxEntries {
			t.Errorf("each text %d times: useless %v, %d entries, asked %d times", repeats, useless, len(m.entries), asked)
		}
	}
}

func TestAnEntryCountsOnlyWhileTheTextIsItsOwn(t *testing.T) {
	m := &Mapper{glossary: glossary{memos: make([]memo, 2)}}
	shout := &remembered{f: func(s string) string { return s + "!" }}
	wonder := &remembered{f: func(s string) string { return s + "?" }, memo: 1}
	v := value{text: "tesis"}
	v.text = shout.rewrite(m, &v)
	changed := v
	changed.text = "tesina"
	if got, other := wonder.rewrite(m, &v), wonder.rewrite(m, &changed); got != "tesis!?" || other != "tesina?" {
		t.Errorf("got %q and %q", got, other)
	}
}
