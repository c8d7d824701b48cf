// Command myobench records, inspects and classifies hand gestures from Myo armband EMG.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"myobench/cmd/myobench/internal/settings"
	"myobench/internal/memory"
	"myobench/internal/usage"
)

const (
	exitFailed      = 1
	exitUsage       = 2
	exitThreshold   = 3
	exitInterrupted = 130
)

// A signal within echoTime of the first is the same request: timeout, for one, signals a process and then its group.
const echoTime = time.Second

// errThreshold marks a finished command whose result missed a limit that the user set.
var errThreshold = errors.New("threshold missed")

func main() {
	memory.BoundGarbage()
	var hangUp []os.Signal
	if !signal.Ignored(syscall.SIGHUP) { // As it is under nohup.
		hangUp = []os.Signal{syscall.SIGHUP}
	}
	ctx, stop := signal.NotifyContext(context.Background(), append(hangUp, os.Interrupt, syscall.SIGTERM)...)
	context.AfterFunc(ctx, func() { time.AfterFunc(echoTime, stop) }) // A later Ctrl-C ends the process at once.
	// A closed terminal, stdout or stderr must not end the process before its files are written.
	signal.Notify(make(chan os.Signal, 1), append(hangUp, syscall.SIGPIPE)...)
	os.Exit(execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// execute runs one command line and returns its exit code.
func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.PersistentPreRun = func(cmd *cobra.Command, _ []string) { warn(cmd, settings.Repeated(cmd.Flags(), args)...) }
	err := root.ExecuteContext(ctx)
	if err == nil || readerLeft(err) {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(stderr, "myobench: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "myobench:", err)
	switch {
	case errors.Is(err, errThreshold):
		return exitThreshold
	case usage.Is(err):
		return exitUsage
	}
	return exitFailed
}

// readerLeft reports whether err says only that stdout is a pipe whose reader has had enough, as head does.
func readerLeft(err error) bool {
	failed, ok := errors.AsType[*fs.PathError](err)
	return ok && failed.Path == os.Stdout.Name() && isClosedPipe(failed.Err, runtime.GOOS)
}

// isClosedPipe reports whether err is how the given system refuses a write to a pipe without a reader.
func isClosedPipe(err error, system string) bool {
	const brokenPipe, noData syscall.Errno = 109, 232 // Windows' ERROR_BROKEN_PIPE and ERROR_NO_DATA
	if system == "windows" {
		return errors.Is(err, brokenPipe) || errors.Is(err, noData)
	}
	return errors.Is(err, syscall.EPIPE)
}
