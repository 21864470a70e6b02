package cli

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"schemeslice/server"
)

type serveFlags struct {
	stdio   bool
	logFile string
	verbose bool
}

func (f *serveFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&f.stdio, "stdio", false, "serve on standard input and output, as editors ask")
	flags.StringVar(&f.logFile, "log-file", "", "append the server's log to `FILE`, not to standard error")
	flags.BoolVar(&f.verbose, "verbose", false, "log debugging messages too")
	flags.String("clientProcessId", "", "ignored; some editors pass it")
	flags.Lookup("clientProcessId").Hidden = true
}

func (a *app) serveCommand() *cobra.Command {
	var flags serveFlags
	command := &cobra.Command{
		Use:               "serve",
		Short:             "Run the language server on standard input and output",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(command *cobra.Command, _ []string) error { return a.serve(command.Context(), flags) },
	}
	flags.register(command)
	return command
}

func (a *app) serve(ctx context.Context, flags serveFlags) error {
	a.started = true
	log := a.messages
	if flags.logFile != "" {
		file, err := os.OpenFile(flags.logFile, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
		if err != nil {
			return fmt.Errorf("cannot write the log: %w", err)
		}
		defer file.Close()
		log = file
	}
	level := zap.InfoLevel
	if flags.verbose {
		level = zap.DebugLevel
	}
	encoder := zapcore.NewConsoleEncoder(zap.NewDevelopmentEncoderConfig())
	logger := zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(log)), level))
	a.status = server.Serve(ctx, a.in, a.out, logger, a.version)
	return nil
}
