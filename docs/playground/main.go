// Command playground builds the page that runs fasp in a browser, and serves it on the loopback address.
// It works in a checkout, and needs npm.
package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/spf13/pflag"
)

func main() {
	flags := pflag.NewFlagSet("go run ./docs/playground", pflag.ExitOnError)
	port := flags.Uint16("port", 8080, "serve on this `PORT` of 127.0.0.1; 0 takes any free one")
	out := flags.String("out", "", "write the page into this `FOLDER`, and do not serve it")
	_ = flags.Parse(os.Args[1:]) // it exits on an error
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	var err error
	switch {
	case flags.NArg() > 0:
		err = fmt.Errorf("unexpected argument %q: --help lists the flags", flags.Arg(0))
	case *out != "":
		err = build(ctx, *out)
	default:
		err = buildAndServe(ctx, *port)
	}
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "playground:", err)
		os.Exit(1)
	}
}

func buildAndServe(ctx context.Context, port uint16) error {
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(int(port))))
	if err != nil {
		return fmt.Errorf("%w: choose another port with --port", err)
	}
	defer func() { _ = listener.Close() }()
	site, err := os.MkdirTemp("", "fasp-playground")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(site) }()
	fmt.Fprintln(os.Stderr, "Building the playground…")
	if err := build(ctx, site); err != nil {
		return err
	}
	fmt.Printf("http://%s/\n", listener.Addr())
	server := &http.Server{Handler: http.FileServer(http.Dir(site)), ReadHeaderTimeout: time.Minute}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
