;;; schemeslice-server.el --- The connection to the schemeslice server  -*- lexical-binding: t; -*-

;;; Commentary:

;; One process serves every buffer, so that a slice sees the unsaved
;; text of the files that it imports.  It has its own connection, and
;; leaves eglot and lsp-mode free for another server.

;;; Code:

(require 'jsonrpc)
(require 'schemeslice-options)
(require 'schemeslice-settings)

(defconst schemeslice--top
  (expand-file-name
   "../../"
   ;; Package managers link the sources, and compile them elsewhere.
   (file-name-directory
    (file-truename (concat (file-name-sans-extension (or load-file-name buffer-file-name)) ".el"))))
  "The top of the archive or clone that holds this package, if one does.")

(defvar schemeslice--connection nil
  "The connection to the running server, or nil.")

(defvar schemeslice--notification-functions nil
  "Functions called with the method and parameters of each notification.
They run in a process filter, and so must send nothing.")

(defvar schemeslice--stopped-hook nil
  "Hook run when the server has ended.")

(defun schemeslice--find-program ()
  "Return the server's executable, or say how to get one."
  (let ((default-directory schemeslice--top))
    (cond
     (schemeslice-program
      (or (executable-find schemeslice-program)
          (user-error "`schemeslice-program' is %S, which is no executable" schemeslice-program)))
     ((and (file-exists-p "editors/emacs/schemeslice.el")
           (executable-find (expand-file-name "schemeslice"))))
     ((executable-find "schemeslice"))
     ((file-exists-p "go.mod")
      (user-error "The schemeslice server is not built: run \"go build\" in %s" schemeslice--top))
     (t (user-error "Cannot find the schemeslice server: put it on PATH, or set `schemeslice-program'")))))

(defun schemeslice--await (method params)
  "Send the request METHOD with PARAMS, and return its result.
The server's error is signalled as a `user-error'."
  ;; `jsonrpc-request' throws out of Emacs 28's process filter, which
  ;; leaves unread the notifications that arrive with the reply.
  (let (outcome)
    (schemeslice--request method params
                          (lambda (result) (setq outcome (list result nil)))
                          (lambda (message) (setq outcome (list nil message))))
    (let ((start (float-time)) said)
      (while (not outcome)
        (when (and (not said) (> (- (float-time) start) 0.5))
          (setq said (message "Analysing...")))
        (accept-process-output nil 0.05))
      (when said (message nil)))
    (when (cadr outcome)
      (signal 'user-error (cdr outcome)))
    (car outcome)))

(defun schemeslice--request (method params succeed fail)
  "Send the request METHOD with PARAMS.
Later call SUCCEED with the result, or FAIL with a message."
  (jsonrpc-async-request
   schemeslice--connection method params
   :success-fn succeed
   :error-fn (lambda (failure) (funcall fail (plist-get failure :message)))
   :timeout 300
   :timeout-fn (lambda () (funcall fail "The schemeslice server does not answer"))))

(defun schemeslice--notify (method params)
  "Send the notification METHOD with PARAMS, if the server is running."
  (when (schemeslice--running-p)
    (jsonrpc-notify schemeslice--connection method params)))

(defun schemeslice--running-p ()
  "Return non-nil if the server is running."
  (and schemeslice--connection (jsonrpc-running-p schemeslice--connection)))

(defun schemeslice--on-notification (connection method params)
  "Pass on the notification METHOD with PARAMS, if CONNECTION is the current one."
  (when (eq connection schemeslice--connection)
    (if (eq method 'window/showMessage)
        (message "schemeslice: %s" (plist-get params :message))
      (run-hook-with-args 'schemeslice--notification-functions method params))))

(defun schemeslice--on-request (_connection method params)
  "Answer the server's request METHOD with PARAMS."
  (when (eq method 'workspace/configuration)
    (vconcat (mapcar (lambda (item) (schemeslice--settings-for (plist-get item :scopeUri)))
                     (plist-get params :items)))))

(defun schemeslice--on-shutdown (connection)
  "Tell the user if the server of CONNECTION has ended by itself."
  (when (eq connection schemeslice--connection)
    (schemeslice--stop)
    (message "The schemeslice server has ended; its log is in %s.  The next slice starts it again"
             (buffer-name (jsonrpc-events-buffer connection)))))

(defun schemeslice--connect (program)
  "Run PROGRAM as the server, and return a connection to it."
  (apply
   #'make-instance 'jsonrpc-process-connection
   :name "schemeslice"
   :process (lambda ()
              (let ((default-directory temporary-file-directory)
                    (process-adaptive-read-buffering nil))
                (make-process :name "schemeslice" :command (list program "serve")
                              :connection-type 'pipe :coding 'utf-8-emacs-unix :noquery t
                              :stderr (get-buffer-create "*schemeslice stderr*"))))
   :notification-dispatcher #'schemeslice--on-notification
   :request-dispatcher #'schemeslice--on-request
   :on-shutdown #'schemeslice--on-shutdown
   ;; Logging a slice costs far more than drawing it.  Emacs 30 renamed the option.
   (if (boundp 'jsonrpc-event-hook)
       '(:events-buffer-config (:size 0))
     '(:events-buffer-scrollback-size 0))))

(defun schemeslice--start ()
  "Start the server, unless it is running."
  (unless (schemeslice--running-p)
    (schemeslice--stop)
    (let ((program (schemeslice--find-program)) ready)
      (setq schemeslice--connection (schemeslice--connect program))
      (unwind-protect
          (condition-case failure
              (setq ready (schemeslice--await
                           :initialize
                           (list :processId (emacs-pid)
                                 :clientInfo (list :name "schemeslice.el")
                                 :rootUri nil
                                 :capabilities '(:workspace (:configuration t :workspaceFolders t))
                                 :initializationOptions (list :rendersSlices t :fadedOnly t
                                                              :settings (schemeslice--settings-for nil)))))
            (error (user-error "%s did not start as a server: %s" program (cadr failure))))
        (unless ready (schemeslice--stop)))
      (schemeslice--notify :initialized (make-hash-table)))))

(defun schemeslice--stop ()
  "End the server, which has nothing to save."
  (when-let* ((connection schemeslice--connection))
    (setq schemeslice--connection nil)
    (when (jsonrpc-running-p connection)
      (let ((inhibit-message t))
        (jsonrpc-shutdown connection)))
    (schemeslice--forget-folders)
    (run-hooks 'schemeslice--stopped-hook)))

(provide 'schemeslice-server)
;;; schemeslice-server.el ends here
