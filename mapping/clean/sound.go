package clean

// The states of the machine behind isSound. Each is also where its successor
// lies in a byte's entry of soundSteps, so that a step is one shift. From
// unsound there is no way back.
const (
	unsound = 6 * iota
	afterSpace
	inWord
	inAccented // after the first byte of À to ÿ

	stateMask = 1<<6 - 1
)

var soundSteps = func() (steps [256]uint64) {
	for b, sign := range byteSigns {
		switch {
		case sign == 0:
			steps[b] = inWord<<afterSpace | inWord<<inWord
		case sign == spacing:
			steps[b] = afterSpace << inWord
		case b == accented:
			steps[b] = inAccented<<afterSpace | inAccented<<inWord
		case sign == multibyte:
			steps[b] = inWord << inAccented
		default:
			steps[b] = unsound
		}
	}
	return steps
}()

// isSound reports whether s is words of ASCII and À to ÿ, between single spaces,
// with no sign of damage. It is all that most subfields cost.
func isSound(s string) bool {
	state := uint64(afterSpace)
	for ; len(s) >= 4; s = s[4:] {
		state = soundSteps[s[0]] >> (state & stateMask)
		state = soundSteps[s[1]] >> (state & stateMask)
		state = soundSteps[s[2]] >> (state & stateMask)
		state = soundSteps[s[3]] >> (state & stateMask)
	}
	for i := range len(s) {
		state = soundSteps[s[i]] >> (state & stateMask)
	}
	return state&stateMask == inWord
}
