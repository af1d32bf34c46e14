package output

import (
	"bufio"
	"errors"
	"io"
	"os"
	"path/filepath"
)

// A stream is a file that is written from start to end through a buffer.
// The buffer remembers the first error, so Close reports any that was missed.
type stream struct {
	*bufio.Writer
	file *os.File
}

// createStream never replaces a file.
func createStream(path string) (*stream, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	return &stream{bufio.NewWriterSize(file, 128<<10), file}, nil
}

// Close does nothing to a stream that is nil or already closed.
func (s *stream) Close() error {
	if s == nil || s.file == nil {
		return nil
	}
	err := errors.Join(s.Flush(), s.file.Close())
	s.file = nil
	return err
}

func writeStream(path string, write func(io.Writer) error) error {
	s, err := createStream(path)
	if err != nil {
		return err
	}
	if err := write(s); err != nil {
		s.Close()
		return err
	}
	return s.Close()
}

// writeNewFile never replaces a file.
func writeNewFile(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Close())
}

// put writes text, and leaves any error for a later Write or Close.
func (s *stream) put(text string) { _, _ = s.WriteString(text) }
