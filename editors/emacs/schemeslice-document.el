;;; schemeslice-document.el --- Keep the schemeslice server's copy of buffers  -*- lexical-binding: t; -*-

;;; Commentary:

;; A document is a buffer whose text the server holds.  Changes are sent
;; soon after each command, and always before a question.

;;; Code:

(require 'cl-lib)
(require 'schemeslice-change)
(require 'schemeslice-server)
(require 'schemeslice-text)

(cl-defstruct (schemeslice--document (:constructor schemeslice--document-make) (:copier nil))
  "What the server was last told of BUFFER, and what it said back.
FILE, TICK and COPY are the buffer's name, state and text when
VERSION was sent.  ERRORS are its syntax errors."
  buffer copy file uri version tick analysing errors)

(defvar schemeslice--documents nil
  "The open documents.")

(defvar schemeslice--serial 0
  "The last number given to a version or a nameless buffer.
No two texts share one, so a late answer cannot pass for a new one.")

(defvar schemeslice--opened-hook nil
  "Hook run in a buffer that has become a document.")

(defvar schemeslice--closed-hook nil
  "Hook run in a buffer that is a document no longer.")

(defvar schemeslice--sync-timer nil
  "The timer that will send the changed documents.")

(defun schemeslice--document (&optional buffer)
  "Return the document of BUFFER, by default the current one, or nil."
  (cl-find (or buffer (current-buffer)) schemeslice--documents :key #'schemeslice--document-buffer))

(defun schemeslice--document-at (uri)
  "Return the document that has URI, or nil."
  (cl-find uri schemeslice--documents :key #'schemeslice--document-uri :test #'equal))

(defun schemeslice--edited-p (document)
  "Return non-nil if DOCUMENT has changed since it was sent."
  (/= (schemeslice--document-tick document)
      (buffer-chars-modified-tick (schemeslice--document-buffer document))))

(defun schemeslice--current-p (document version)
  "Return non-nil if VERSION is the present text of DOCUMENT."
  (and (eql version (schemeslice--document-version document))
       (not (schemeslice--edited-p document))))

(defun schemeslice--buffer-uri ()
  "Return a URI for the buffer that no document has."
  (let ((uri (and buffer-file-name (not (file-remote-p buffer-file-name))
                  (schemeslice--file-uri buffer-file-name))))
    (if (and uri (not (schemeslice--document-at uri)))
        uri
      (format "untitled:%d/%s" (cl-incf schemeslice--serial) (url-hexify-string (buffer-name))))))

(defun schemeslice--advance (document)
  "Give the text of DOCUMENT a new version, and return both for the server."
  (setf (schemeslice--document-tick document) (buffer-chars-modified-tick)
        (schemeslice--document-version document) (cl-incf schemeslice--serial))
  (list :uri (schemeslice--document-uri document) :version schemeslice--serial))

(defun schemeslice--open ()
  "Make the buffer a document of a running server, and return that."
  (schemeslice--start)
  (or (schemeslice--document)
      (let ((document (schemeslice--document-make
                       :buffer (current-buffer) :copy (schemeslice--copy)
                       :file buffer-file-name :uri (schemeslice--buffer-uri))))
        (schemeslice--notify :textDocument/didOpen
                             `(:textDocument (,@(schemeslice--advance document)
                                              :languageId "scheme" :text ,(schemeslice--text))))
        (push document schemeslice--documents)
        (add-hook 'after-change-functions #'schemeslice--sync-soon nil t)
        (add-hook 'post-command-hook #'schemeslice--sync-soon)
        (add-hook 'kill-buffer-hook #'schemeslice--close nil t)
        (add-hook 'change-major-mode-hook #'schemeslice--close nil t)
        (run-hooks 'schemeslice--opened-hook)
        document)))

(defun schemeslice--close ()
  "Take the buffer from the server, if it is a document."
  (when-let* ((document (schemeslice--document)))
    (setq schemeslice--documents (delq document schemeslice--documents))
    (kill-buffer (schemeslice--document-copy document))
    (remove-hook 'after-change-functions #'schemeslice--sync-soon t)
    (remove-hook 'kill-buffer-hook #'schemeslice--close t)
    (remove-hook 'change-major-mode-hook #'schemeslice--close t)
    (unless schemeslice--documents
      (remove-hook 'post-command-hook #'schemeslice--sync-soon))
    (schemeslice--notify :textDocument/didClose `(:textDocument (:uri ,(schemeslice--document-uri document))))
    (run-hooks 'schemeslice--closed-hook)))

(defun schemeslice--close-all ()
  "Close every document."
  (dolist (document (copy-sequence schemeslice--documents))
    (with-current-buffer (schemeslice--document-buffer document)
      (schemeslice--close))))

(defun schemeslice--renamed-p (document)
  "Return non-nil if the buffer of DOCUMENT visits another file than it did."
  (not (equal (schemeslice--document-file document)
              (buffer-file-name (schemeslice--document-buffer document)))))

(defun schemeslice--sync ()
  "Send the server each document that has changed."
  (when schemeslice--sync-timer
    (cancel-timer schemeslice--sync-timer)
    (setq schemeslice--sync-timer nil))
  (dolist (document (copy-sequence schemeslice--documents))
    (with-current-buffer (schemeslice--document-buffer document)
      (cond ((schemeslice--renamed-p document) (schemeslice--close))
            ((schemeslice--edited-p document)
             (schemeslice--notify
              :textDocument/didChange
              (list :textDocument (schemeslice--advance document)
                    :contentChanges (vector (schemeslice--take-change (schemeslice--document-copy document))))))))))

(defun schemeslice--sync-soon (&rest _)
  "Send what has changed once the current command is over."
  (when (and (not schemeslice--sync-timer)
             (cl-some (lambda (document)
                        (or (schemeslice--edited-p document) (schemeslice--renamed-p document)))
                      schemeslice--documents))
    (setq schemeslice--sync-timer (run-with-timer 0.02 nil #'schemeslice--sync))))

(defun schemeslice--prepare ()
  "Bring the server up to date for a question about the buffer.
Return the buffer's URI."
  (schemeslice--start)
  (schemeslice--share-settings #'schemeslice--notify)
  (schemeslice--sync)
  (schemeslice--document-uri (schemeslice--open)))

(defun schemeslice--invocation (command place arguments)
  "Return the parameters that run COMMAND at PLACE, if any, with ARGUMENTS.
Arguments that are nil are left out."
  (let ((uri (schemeslice--prepare)))
    `(:command ,(concat "schemeslice." command)
               :arguments [(:uri ,uri
                                 ,@(and place (list :position (schemeslice--position place)))
                                 ,@(cl-loop for (key value) on arguments by #'cddr
                                            when value append (list key value)))])))

(defun schemeslice--execute (command place &rest arguments)
  "Run the server's COMMAND at PLACE with ARGUMENTS, and return its result."
  (schemeslice--await :workspace/executeCommand (schemeslice--invocation command place arguments)))

(defun schemeslice--note-state (method params)
  "Record a document's state from the notification METHOD with PARAMS."
  (when-let* ((document (schemeslice--document-at (plist-get params :uri))))
    (pcase method
      ('schemeslice/status
       (setf (schemeslice--document-analysing document) (eq (plist-get params :analysing) t)))
      ('textDocument/publishDiagnostics
       (setf (schemeslice--document-errors document) (append (plist-get params :diagnostics) nil))))
    (with-current-buffer (schemeslice--document-buffer document)
      (force-mode-line-update))))

(add-hook 'schemeslice--notification-functions #'schemeslice--note-state)
(add-hook 'schemeslice--stopped-hook #'schemeslice--close-all)

(provide 'schemeslice-document)
;;; schemeslice-document.el ends here
